/* The groups are the edges of a graph whose nodes are ages. The path from the youngest age to the
 * oldest that skips the fewest years, and then has the most edges, counts everyone once. */
#include "io/table/meaning/groups.h"

#include "io/table/capacity.h"
#include "io/table/meaning/bounds.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NO_END = IM_OLDEST_LABEL + 2, NODES, RATES_MAY_STOP = 80, FEW_ALIVE = 95, SKIP_COST = 1000 };

typedef struct {
    int first, end;                    /* of the ages to cover */
    const im_observation *from[NODES]; /* the chosen group that starts at each age, or NULL */
} tiling;

typedef struct {
    char text[16];
} age_text;

static int end_of(const im_observation *item)
{
    return item->age.kind == IM_AGE_OPEN ? NO_END : item->age.upper;
}

static double upper_of(const im_observation *item)
{
    return item->age.kind == IM_AGE_OPEN ? INFINITY : (double)item->age.upper;
}

static bool is_usable(const im_observation *item)
{
    return im_age_has_bounds(item->age) && !isnan(item->value);
}

static age_text describe_age(const im_observation *item)
{
    age_text out;
    const im_age age = item->age;
    if (age.kind == IM_AGE_RANGE && age.upper > age.lower + 1) {
        snprintf(out.text, sizeof out.text, "%d-%d", age.lower, age.upper - 1);
    } else {
        snprintf(out.text, sizeof out.text, "%d%s", age.lower, age.kind == IM_AGE_OPEN ? "+" : "");
    }
    return out;
}

static int compare_starts(const void *a, const void *b)
{
    const im_observation *left = a;
    const im_observation *right = b;
    return left->age.lower != right->age.lower ? left->age.lower - right->age.lower
                                               : end_of(left) - end_of(right);
}

static tiling find_tiling(im_slice *slice)
{
    qsort(slice->item, slice->count, sizeof *slice->item, compare_starts);
    tiling found = {.first = NO_END};
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        if (is_usable(item)) {
            found.first = item->age.lower < found.first ? item->age.lower : found.first;
            found.end = end_of(item) > found.end ? end_of(item) : found.end;
        }
    }
    int merit[NODES] = {0}; /* of the best path from each age to the end */
    size_t next = slice->count;
    for (int age = found.end - 1; age >= found.first; age--) {
        merit[age] = merit[age + 1] - (age + 1 == NO_END ? NODES : 1) * SKIP_COST;
        for (; next > 0 && slice->item[next - 1].age.lower >= age; next--) {
            const im_observation *item = &slice->item[next - 1];
            if (is_usable(item) && merit[end_of(item)] + 1 > merit[age]) {
                merit[age] = merit[end_of(item)] + 1;
                found.from[age] = item;
            }
        }
    }
    for (int age = found.first; age < found.end; age++) {
        const int end = found.from[age] != NULL ? end_of(found.from[age]) : age + 1;
        while (age + 1 < end) {
            found.from[++age] = NULL; /* inside a chosen group */
        }
    }
    return found;
}

/* A group that holds an age but was not chosen, if there is one; preferably one without a value. */
static const im_observation *find_holder(const im_slice *slice, int age)
{
    const im_observation *found = NULL;
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        if (im_age_has_bounds(item->age) && item->age.lower <= age && age < end_of(item) &&
            (found == NULL ||
             (isnan(item->value) && !(isnan(found->value) && found->age.lower == age)))) {
            found = item;
        }
    }
    return found;
}

static im_status refuse_missing(const im_query *query, const im_observation *item)
{
    const char *cell = im_names_get(&query->dataset->texts, item->cell);
    const bool aged = im_age_has_bounds(item->age);
    if (cell[0] == '\0') {
        return im_fail(query->error, IM_BAD_INPUT, "%s:%u: the value%s%s is missing",
                       im_place(query, item), item->line, aged ? " for age " : "",
                       aged ? describe_age(item).text : "");
    }
    return im_fail(query->error, IM_BAD_INPUT, "%s:%u: the value%s%s is \"%.60s\", not a number",
                   im_place(query, item), item->line, aged ? " for age " : "",
                   aged ? describe_age(item).text : "", cell);
}

static im_status refuse_overlap(const im_query *query, const im_slice *slice,
                                const im_observation *group)
{
    const im_observation *other = group;
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        if (item != group && is_usable(item) && item->age.lower < end_of(group) &&
            group->age.lower < end_of(item)) {
            other = item;
        }
    }
    return im_fail(query->error, IM_BAD_INPUT,
                   "%s:%u: age group \"%s\" overlaps \"%s\" on line %u, and no choice of groups "
                   "counts everyone once; correct one of them",
                   im_place(query, group), group->line, describe_age(group).text,
                   describe_age(other).text, other->line);
}

/* Missing values outside the chosen groups: those that rates may do without are not an error. */
static im_status check_ends(const im_query *query, const im_slice *slice, const tiling *tiles)
{
    const bool counts = im_purpose_counts(query->dataset->request.purpose);
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        const bool outside = item->age.lower < tiles->first || item->age.lower >= tiles->end;
        if (im_age_has_bounds(item->age) && outside && (counts || item->garbled)) {
            return refuse_missing(query, item);
        }
    }
    return IM_OK;
}

static bool is_single(const im_observation *item)
{
    return item != NULL && end_of(item) == item->age.lower + 1;
}

/* What stands for a year of age that has no row. One that the files never give was left out by
 * their publisher, and is bridged; one that is lacking only here suggests a damaged file. */
static im_status fill_gap(const im_query *query, const im_observation *before, int age,
                          const im_observation *after, double *value)
{
    const im_dataset *dataset = query->dataset;
    const im_purpose purpose = dataset->request.purpose;
    if (purpose == IM_FOR_POPULATION ? age >= FEW_ALIVE : im_purpose_counts(purpose)) {
        im_notes_add(query->notes, IM_REMARK, "%s: ages without a row are taken to have no one",
                     im_place(query, before));
        *value = 0;
        return IM_OK;
    }
    const bool bridgeable = purpose == IM_FOR_POPULATION && is_single(before) && is_single(after);
    if (!bridgeable || (dataset->has_age[age] && !dataset->request.options->fill_gaps)) {
        return im_fail(
            query->error, IM_BAD_INPUT, "%s:%u: age %d is missing after \"%s\"; add a row for it%s",
            im_place(query, before), before->line, age, describe_age(before).text,
            bridgeable ? ", or give --fill-gaps to take the mean of its neighbours" : "");
    }
    *value = round((before->value + after->value) / 2);
    im_notes_add(query->notes, IM_WARNING,
                 "%s:%u: age %d is missing; %.0f, the mean of its neighbours, is put in its place",
                 im_place(query, before), before->line, age, *value);
    return IM_OK;
}

static im_status collect(const im_query *query, const im_slice *slice, const tiling *tiles,
                         im_bins *groups)
{
    const im_observation *before = NULL;
    for (int age = tiles->first; age < tiles->end;) {
        const im_observation *item = tiles->from[age];
        if (item != NULL) {
            groups->bin[groups->count++] = (im_bin){age, upper_of(item), item->value};
            before = item;
            age = end_of(item);
            continue;
        }
        const im_observation *holder = find_holder(slice, age);
        if (holder != NULL && isnan(holder->value)) {
            const bool stops = query->dataset->request.purpose == IM_FOR_MORTALITY &&
                               age >= RATES_MAY_STOP && !holder->garbled;
            return stops ? IM_OK : refuse_missing(query, holder);
        }
        if (holder != NULL || before == NULL) {
            return refuse_overlap(query, slice, holder != NULL ? holder : slice->item);
        }
        im_bin *gap = &groups->bin[groups->count++];
        *gap = (im_bin){age, age + 1, 0};
        const im_status status = fill_gap(query, before, age, tiles->from[age + 1], &gap->value);
        if (status != IM_OK) {
            return status;
        }
        age++;
    }
    return IM_OK;
}

bool im_amounts_differ(double a, double b, size_t parts)
{
    return fabs(a - b) > 0.5 * (double)(parts + 1) + 5e-4 * fmax(fabs(a), fabs(b));
}

static void check_total(const im_query *query, const im_observation *total, const im_bins *groups)
{
    const double sum = im_bins_total(groups);
    if (im_amounts_differ(sum, total->value, groups->count)) {
        im_notes_add(query->notes, IM_WARNING,
                     "%s:%u: the ages add up to %.10g, but the total is given as %.10g",
                     im_place(query, total), total->line, sum, total->value);
    }
}

/* A group that was left out should be the sum of the chosen ones, or a part of one. */
static void check_subtotals(const im_query *query, const im_slice *slice, const tiling *tiles,
                            const im_bins *groups)
{
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        if (!is_usable(item) || tiles->from[item->age.lower] == item) {
            continue;
        }
        double sum = 0;
        size_t parts = 0;
        const double upper = upper_of(item);
        double reached = item->age.lower;
        for (const im_bin *bin = groups->bin; bin < groups->bin + groups->count; bin++) {
            if (bin->lower == reached && bin->upper <= upper) {
                sum += bin->value;
                reached = bin->upper;
                parts++;
            }
        }
        im_notes_add(query->notes, IM_REMARK,
                     "%s: age groups overlap; the finest that count everyone once are taken",
                     im_place(query, item));
        if (tiles->from[item->age.lower] == NULL && is_single(item)) {
            im_notes_add(query->notes, IM_WARNING,
                         "%s:%u: age %s overlaps a wider group, which is taken to include it",
                         im_place(query, item), item->line, describe_age(item).text);
            return;
        }
        if (reached == upper && im_amounts_differ(sum, item->value, parts)) {
            im_notes_add(query->notes, IM_WARNING,
                         "%s:%u: ages %s are given as %.10g, but their parts add up to %.10g",
                         im_place(query, item), item->line, describe_age(item).text, item->value,
                         sum);
            return;
        }
    }
}

static void add_unknown_and_check(const im_query *query, const im_slice *slice, im_bins *groups)
{
    const double known = im_bins_total(groups);
    const im_observation *total = NULL;
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        const bool is_code = item->age.kind == IM_AGE_CODE;
        if (isnan(item->value)) {
            continue;
        }
        if (item->age.kind == IM_AGE_TOTAL || (is_code && fabs(item->value) > fabs(known) / 2)) {
            total = item;
        } else if (item->age.kind == IM_AGE_UNKNOWN || is_code) {
            groups->unknown += item->value;
        }
    }
    if (total != NULL) {
        check_total(query, total, groups);
    }
}

static im_status check_values(const im_query *query, const im_slice *slice)
{
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        if (item->value < 0 && item->measure != IM_NET_MIGRATION) {
            return im_fail(query->error, IM_BAD_INPUT, "%s:%u: the value %.10g cannot be negative",
                           im_place(query, item), item->line, item->value);
        }
        if (fabs(item->value) > 1e15) {
            return im_fail(query->error, IM_BAD_INPUT, "%s:%u: the value %.10g is impossibly large",
                           im_place(query, item), item->line, item->value);
        }
        if (isnan(item->value) && !im_age_has_bounds(item->age) && item->age.kind != IM_AGE_TOTAL &&
            item->garbled) {
            return refuse_missing(query, item);
        }
    }
    return IM_OK;
}

static im_status groups_of_slice(const im_query *query, im_slice *slice, im_bins *groups)
{
    im_slice_settle_bounds(query, slice);
    const tiling tiles = find_tiling(slice);
    *groups = (im_bins){0};
    for (size_t i = 0; tiles.end == 0 && i < slice->count; i++) {
        if (slice->item[i].garbled) {
            return refuse_missing(query, &slice->item[i]);
        }
    }
    if (tiles.end == 0) {
        return IM_OK;
    }
    groups->bin = im_pool_alloc(query->scratch, NODES, sizeof *groups->bin);
    if (groups->bin == NULL) {
        return im_fail_memory(query->error);
    }
    im_status status = check_ends(query, slice, &tiles);
    status = status == IM_OK ? collect(query, slice, &tiles, groups) : status;
    if (status == IM_OK && im_purpose_counts(query->dataset->request.purpose)) {
        add_unknown_and_check(query, slice, groups);
        check_subtotals(query, slice, &tiles, groups);
    }
    return status;
}

im_status im_groups_take(const im_query *query, im_span span, im_slice_key key, im_bins *groups)
{
    im_slice slice;
    im_status status = im_slice_take(query, span, key, &slice);
    status = status == IM_OK ? check_values(query, &slice) : status;
    return status == IM_OK ? groups_of_slice(query, &slice, groups) : status;
}

im_status im_groups_total(const im_query *query, im_span span, im_slice_key key, double *total)
{
    im_slice slice;
    im_status status = im_slice_take(query, span, key, &slice);
    status = status == IM_OK ? check_values(query, &slice) : status;
    if (status != IM_OK) {
        return status;
    }
    for (const im_observation *item = slice.item; item < slice.item + slice.count; item++) {
        if ((item->age.kind == IM_AGE_NONE || item->age.kind == IM_AGE_TOTAL) &&
            !isnan(item->value)) {
            *total = item->value;
            return IM_OK;
        }
    }
    im_bins groups;
    status = groups_of_slice(query, &slice, &groups);
    *total = status == IM_OK && groups.count > 0 ? im_bins_total(&groups) : NAN;
    return status;
}

im_groups_text im_groups_describe(const im_bins *groups)
{
    im_groups_text out;
    const im_bin *last = &groups->bin[groups->count - 1];
    const bool open = isinf(last->upper);
    snprintf(out.text, sizeof out.text, "ages %g to %g%s in %zu group%s", groups->bin[0].lower,
             open ? last->lower : last->upper - 1, open ? "+" : "", groups->count,
             groups->count == 1 ? "" : "s");
    return out;
}

im_bins im_bins_copied(const im_bins *bins, im_pool *pool)
{
    im_bin *copy =
        bins->count > 0 ? im_pool_copy(pool, bins->bin, bins->count, sizeof *copy) : NULL;
    return (im_bins){copy != NULL ? bins->count : 0, copy, bins->unknown};
}
