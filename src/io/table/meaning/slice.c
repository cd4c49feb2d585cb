#include "io/table/meaning/slice.h"

#include "io/table/choices.h"
#include "io/table/meaning/categories.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *categories_of(const im_query *query, const im_observation *item)
{
    return im_names_get(&query->dataset->texts, item->categories);
}

static uint32_t age_order(const im_observation *item)
{
    return (uint32_t)item->age.lower << 16 | (uint32_t)item->age.kind << 8 | item->age.upper;
}

static int compare_by_age(const void *left, const void *right)
{
    const im_observation *a = left;
    const im_observation *b = right;
    const uint32_t first[] = {age_order(a), a->categories, isnan(a->value) ? 1U : 0U, a->source,
                              a->line};
    const uint32_t second[] = {age_order(b), b->categories, isnan(b->value) ? 1U : 0U, b->source,
                               b->line};
    for (size_t i = 0; i < sizeof first / sizeof *first; i++) {
        if (first[i] != second[i]) {
            return first[i] < second[i] ? -1 : 1;
        }
    }
    return 0;
}

static void keep_category(const im_query *query, im_slice *slice, const im_category *kept)
{
    size_t count = 0;
    for (size_t i = 0; i < slice->count; i++) {
        const im_category own =
            im_category_named(categories_of(query, &slice->item[i]), kept->name);
        if (strcmp(own.value, kept->value) == 0) {
            slice->item[count++] = slice->item[i];
        }
    }
    slice->count = count;
}

static bool keep_wanted(const im_query *query, im_slice *slice, const im_category *wanted)
{
    im_category found;
    for (size_t i = 0; i < slice->count; i++) {
        const bool is_new = i == 0 || slice->item[i].categories != slice->item[i - 1].categories;
        if (is_new && im_category_find(categories_of(query, &slice->item[i]), wanted, &found)) {
            keep_category(query, slice, &found);
            return true;
        }
    }
    return false;
}

/* In a table without a column of regions, the region may be one of the categories. */
static im_status apply_selection(const im_query *query, im_slice *slice)
{
    const im_dataset *dataset = query->dataset;
    const im_observation first = slice->item[0];
    im_category wanted;
    for (const char *at = dataset->request.options->select;
         im_category_next_wanted(&at, &wanted);) {
        if (!keep_wanted(query, slice, &wanted) && im_category_occurs(dataset, &wanted)) {
            im_notes_add(query->notes, IM_WARNING, "%s: %s has no \"%s\"; what it has is taken",
                         im_place(query, &first), im_period_format(&first.period).text,
                         wanted.value);
        }
    }
    const char *aliases = first.region == 0 ? query->region : NULL;
    while (im_category_next_wanted(&aliases, &wanted) && !keep_wanted(query, slice, &wanted)) {
        if (im_category_occurs(dataset, &wanted)) {
            return im_fail(query->error, IM_BAD_INPUT, "%s: there is nothing for \"%s\" in %s",
                           im_place(query, &first), wanted.value,
                           im_period_format(&first.period).text);
        }
    }
    return IM_OK;
}

/* The category under a name to take unasked; false if there is none, or several. */
static bool find_preferred(const im_query *query, const im_slice *slice, im_category *preferred,
                           im_choices *choices)
{
    im_preference best = IM_ORDINARY;
    bool tied = false;
    const im_observation *largest = slice->item;
    for (size_t i = 0; i < slice->count; i++) {
        largest = slice->item[i].value > largest->value ? &slice->item[i] : largest;
        const im_category own =
            im_category_named(categories_of(query, &slice->item[i]), preferred->name);
        const im_preference preference = im_category_preference(own.value);
        if (preference > best) {
            memcpy(preferred->value, own.value, sizeof own.value);
            best = preference;
            tied = false;
        }
        tied = tied || (preference == best && strcmp(own.value, preferred->value) != 0);
        im_choices_add(choices, own.value);
    }
    /* "Total foreign" is no total if another category is larger. */
    const bool outweighed =
        best == IM_PARTLY_TOTAL && largest->measure < IM_NET_MIGRATION &&
        strcmp(im_category_named(categories_of(query, largest), preferred->name).value,
               preferred->value) != 0;
    return best > IM_ORDINARY && !tied && !outweighed;
}

static void keep_preferred(const im_query *query, im_slice *slice, const im_category *preferred)
{
    if (preferred->value[0] != '\0') {
        im_notes_add(query->notes, IM_REMARK, "%s: taking \"%s\" under \"%s\" (see --select)",
                     im_place(query, slice->item), preferred->value, preferred->name);
    }
    keep_category(query, slice, preferred);
}

/* The names under which two observations differ. */
typedef struct {
    bool summed;         /* one is to be added up */
    bool other;          /* one is not */
    im_category example; /* of the latter, if there is one; else of the former */
} difference;

static difference compare_categories(const im_query *query, const im_observation *a,
                                     const im_observation *b)
{
    difference found = {0};
    const char *texts[] = {categories_of(query, a), categories_of(query, b)};
    for (size_t side = 0; side < 2 && a->categories != b->categories; side++) {
        im_category own;
        for (const char *at = texts[side]; im_category_next(&at, &own);) {
            if (strcmp(im_category_named(texts[1 - side], own.name).value,
                       im_category_named(texts[side], own.name).value) == 0) {
                continue;
            }
            const bool summed = im_category_listed(query->dataset->request.options->sum, own.name);
            const bool has_total = im_category_preference(own.value) > IM_ORDINARY;
            if (!found.other || (has_total && !summed)) {
                found.example = own;
            }
            found.summed = found.summed || summed;
            found.other = found.other || !summed;
        }
    }
    return found;
}

static im_status refuse_repeat(const im_query *query, const im_observation *a,
                               const im_observation *b)
{
    if (a->source == b->source && a->line == b->line) {
        return im_fail(query->error, IM_BAD_INPUT,
                       "%s:%u: columns %d and %d are headed alike but hold %.10g and %.10g; choose "
                       "one with --columns, as in --columns ignore=%d",
                       im_place(query, a), a->line, a->column + 1, b->column + 1, a->value,
                       b->value, b->column + 1);
    }
    return im_fail(query->error, IM_BAD_INPUT,
                   "%s:%u: %.10g is a second value for the same date, sex and age, after %.10g at "
                   "%s:%u; remove one, or name the column that tells them apart with --columns",
                   im_place(query, b), b->line, b->value, a->value, im_place(query, a), a->line);
}

static im_status refuse_choice(const im_query *query, const im_observation *item, const char *name,
                               const im_choices *choices)
{
    if (strcmp(name, "sheet") == 0) {
        return im_fail(query->error, IM_BAD_INPUT,
                       "%s: several sheets have such a table; choose one with --sheet: %s",
                       query->dataset->label, choices->text);
    }
    return im_fail(query->error, IM_BAD_INPUT,
                   "%s:%u: there is a value for each of %s; choose one with --select, or add them "
                   "up with --sum \"%s\"",
                   im_place(query, item), item->line, choices->text, name);
}

/* Two copies of a table may have been rounded differently. */
static bool values_agree(const im_observation *a, const im_observation *b)
{
    const double slack = a->categories == b->categories ? fmin(1e-3 * fabs(a->value), 2) : 0;
    return fabs(a->value - b->value) <= slack || (isnan(a->value) && isnan(b->value));
}

static bool is_ordinary(const im_query *query, const im_observation *item, const char *name)
{
    return im_category_preference(im_category_named(categories_of(query, item), name).value) <
           IM_PARTLY_TOTAL;
}

/* Settles the first clash between two values for one age, and tells whether there was one. */
static im_status settle_clash(const im_query *query, im_slice *slice, bool *settled)
{
    const bool summing = query->dataset->request.options->sum != NULL;
    *settled = false;
    for (size_t i = 1; i < slice->count; i++) {
        const im_observation *a = &slice->item[i - 1];
        const im_observation *b = &slice->item[i];
        const bool agree = values_agree(a, b);
        if (age_order(a) != age_order(b) || (agree && !summing)) {
            continue;
        }
        difference found = compare_categories(query, a, b);
        if (!found.other && !found.summed) {
            if (agree || isnan(a->value) || isnan(b->value)) {
                continue;
            }
            return refuse_repeat(query, a, b);
        }
        if (!found.other && is_ordinary(query, a, found.example.name) &&
            is_ordinary(query, b, found.example.name)) {
            continue; /* parts of a sum */
        }
        im_choices choices = {0};
        if (!find_preferred(query, slice, &found.example, &choices)) {
            return refuse_choice(query, b, found.example.name, &choices);
        }
        keep_preferred(query, slice, &found.example);
        *settled = true;
        break;
    }
    return IM_OK;
}

/* What still shares an age is either a repeat or a part of a sum. */
static void merge_ages(const im_query *query, im_slice *slice)
{
    size_t count = 0;
    im_observation previous = {0};
    for (size_t i = 0; i < slice->count; i++) {
        const im_observation item = slice->item[i];
        if (count == 0 || age_order(&item) != age_order(&previous)) {
            slice->item[count++] = item;
        } else if (compare_categories(query, &previous, &item).summed) {
            const double sum = slice->item[count - 1].value + item.value;
            slice->item[count - 1] = isnan(item.value) ? item : slice->item[count - 1];
            slice->item[count - 1].value = sum;
        } else if (!isnan(item.value) && item.categories == previous.categories &&
                   item.line != previous.line && item.age.kind != IM_AGE_TOTAL) {
            const bool equal = item.value == previous.value;
            im_notes_add(query->notes, equal ? IM_REMARK : IM_WARNING,
                         "%s: rows that are repeated%s count once", im_place(query, &item),
                         equal ? "" : " with slightly different values");
        }
        previous = item;
    }
    slice->count = count;
}

static bool has_key(const im_observation *item, im_slice_key key)
{
    return item->sex == key.sex && item->measure == key.measure &&
           item->period.territory != -key.territory;
}

im_status im_slice_take(const im_query *query, im_span span, im_slice_key key, im_slice *slice)
{
    size_t count = 0;
    for (size_t i = 0; i < span.count; i++) {
        count += has_key(&span.item[i], key);
    }
    *slice = (im_slice){im_pool_alloc(query->scratch, count, sizeof *slice->item), 0};
    if (slice->item == NULL) {
        return im_fail_memory(query->error);
    }
    for (size_t i = 0; i < span.count; i++) {
        if (has_key(&span.item[i], key)) {
            slice->item[slice->count++] = span.item[i];
        }
    }
    im_status status = count > 0 ? apply_selection(query, slice) : IM_OK;
    qsort(slice->item, slice->count, sizeof *slice->item, compare_by_age);
    for (bool again = true; status == IM_OK && again;) {
        status = settle_clash(query, slice, &again);
    }
    if (status == IM_OK) {
        merge_ages(query, slice);
    }
    return status;
}
