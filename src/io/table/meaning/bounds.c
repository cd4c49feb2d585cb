#include "io/table/meaning/bounds.h"

#include "io/table/capacity.h"

#include <math.h>

enum { AGES = IM_OLDEST_LABEL + 2, OLD_GROUP = 65, OLD_AGE = 90, CENTENARIAN = 99 };

typedef struct {
    bool starts[AGES];        /* some group starts here */
    bool worded_starts[AGES]; /* and its label is more than a number */
    size_t ranges, wide_ranges;
    bool has_open;
} outline;

static outline outline_of(const im_slice *slice)
{
    outline found = {0};
    for (size_t i = 0; i < slice->count; i++) {
        const im_age age = slice->item[i].age;
        if (im_age_has_bounds(age) && age.kind != IM_AGE_REST) {
            found.starts[age.lower] = true;
            found.worded_starts[age.lower] |= age.kind != IM_AGE_BOUND;
        }
        found.ranges += age.kind == IM_AGE_RANGE;
        found.wide_ranges += age.kind == IM_AGE_RANGE && age.upper > age.lower + 1;
        found.has_open |= im_age_has_bounds(age) && age.kind >= IM_AGE_OPEN;
    }
    return found;
}

/* In "0-5, 5-10, 10-15", a group ends where the next begins. */
static void unshare_bounds(im_slice *slice, const outline *groups)
{
    size_t sharing = 0;
    size_t abutting = 0;
    for (size_t i = 0; i < slice->count; i++) {
        const im_age age = slice->item[i].age;
        if (age.kind == IM_AGE_RANGE && age.upper > age.lower + 1) {
            sharing += groups->worded_starts[age.upper - 1];
            abutting += groups->starts[age.upper];
        }
    }
    for (size_t i = 0; 2 * sharing > groups->wide_ranges && sharing >= abutting && i < slice->count;
         i++) {
        im_age *age = &slice->item[i].age;
        if (age->kind == IM_AGE_RANGE && age->upper > age->lower + 1 &&
            (groups->starts[age->upper - 1] || !groups->starts[age->upper])) {
            age->upper--;
        }
    }
}

/* The distance to the nearest start in a direction, or 0 if there is none. */
static int distance_to_start(const outline *groups, int age, int direction)
{
    for (int other = age + direction; other >= 0 && other < AGES; other += direction) {
        if (groups->starts[other]) {
            return (other - age) * direction;
        }
    }
    return 0;
}

/* A bare number reaches to the next, unless that would hide a missing row: 7 in "6, 7, 9, 10" is
 * one year wide, and 10 in "5, 10, 20, 25" five. */
static int bare_width(const outline *groups, int age)
{
    const int before = distance_to_start(groups, age, -1);
    const int width = distance_to_start(groups, age, +1);
    const int after = width > 0 ? distance_to_start(groups, age + width, +1) : 0;
    if (groups->wide_ranges > 0 && !(age % 5 == 0 && width == 5 && before >= 4)) {
        return 1;
    }
    if (width == 0) {
        return before > 0 ? before : 1;
    }
    const bool usual = (age == 1 && width == 4) || (age % 5 == 0 && width % 5 == 0);
    if (after == 1 || (before == 1 && !usual)) {
        return 1;
    }
    return after > 0 && after < width && before <= after ? after : width;
}

/* The oldest group, or the narrowest that ends where it starts; only those with a value count. */
static im_observation *find_closed(im_slice *slice, int ending_at)
{
    im_observation *found = NULL;
    for (size_t i = 0; i < slice->count; i++) {
        im_observation *item = &slice->item[i];
        if ((item->age.kind == IM_AGE_RANGE || item->age.kind == IM_AGE_BOUND) &&
            !isnan(item->value) && (ending_at < 0 || item->age.upper == ending_at) &&
            (found == NULL || (ending_at < 0 ? item->age.upper >= found->age.upper
                                             : item->age.lower > found->age.lower))) {
            found = item;
        }
    }
    return found;
}

/* A table that ends on a bare number usually ends on its open group. It has been cut short instead
 * if that number is a young age, with no more people than the age before. */
static void open_last_bare(const im_query *query, im_slice *slice, const outline *groups)
{
    im_observation *last = find_closed(slice, -1);
    const im_purpose purpose = query->dataset->request.purpose;
    if (last == NULL || last->age.kind != IM_AGE_BOUND || purpose == IM_FOR_BIRTHS ||
        !im_purpose_counts(purpose) || (groups->has_open && last->age.lower < CENTENARIAN)) {
        return;
    }
    const im_observation *before = find_closed(slice, last->age.lower);
    const bool wide = before != NULL && before->age.upper - before->age.lower >= 4;
    const bool swollen = before != NULL && last->value > (wide ? 1 : 1.5) * before->value;
    const bool is_last_label = distance_to_start(groups, last->age.lower, +1) == 0;
    bool open = swollen && last->age.lower >= OLD_GROUP - 15;
    if (is_last_label) {
        open = open || last->age.lower >= (wide ? OLD_GROUP : OLD_AGE);
    }
    for (size_t i = 0; groups->has_open && i < slice->count; i++) {
        const im_age age = slice->item[i].age;
        open =
            open && age.kind != IM_AGE_REST &&
            !((age.kind == IM_AGE_OPEN || age.kind == IM_AGE_OVER) && age.lower >= last->age.lower);
    }
    if (open) {
        last->age.kind = IM_AGE_OPEN;
    }
    if (open || (is_last_label && !groups->has_open)) {
        im_notes_add(query->notes, IM_REMARK, "%s: the last age, %d, is taken as %s",
                     im_place(query, last), last->age.lower,
                     open ? "an open group" : "a closed group, with older people left out");
    }
}

/* An abridged life table that gives only lower bounds ends on its open group, unless that is young.
 */
static void open_last_rate(const im_query *query, im_slice *slice, const outline *groups)
{
    im_observation *last = find_closed(slice, -1);
    if (query->dataset->request.purpose == IM_FOR_MORTALITY && last != NULL && !groups->has_open &&
        last->age.kind == IM_AGE_BOUND && last->age.upper > last->age.lower + 1 &&
        last->age.lower >= OLD_GROUP - 15 && distance_to_start(groups, last->age.lower, +1) == 0) {
        last->age.kind = IM_AGE_OPEN;
    }
}

void im_slice_settle_bounds(const im_query *query, im_slice *slice)
{
    const outline groups = outline_of(slice);
    unshare_bounds(slice, &groups);
    for (size_t i = 0; i < slice->count; i++) {
        im_age *age = &slice->item[i].age;
        if (age->kind == IM_AGE_BOUND) {
            const int upper = age->lower + bare_width(&groups, age->lower);
            age->upper = (uint8_t)(upper <= IM_OLDEST_LABEL ? upper : IM_OLDEST_LABEL + 1);
        }
    }
    open_last_bare(query, slice, &groups);
    open_last_rate(query, slice, &groups);
    const im_observation *oldest = find_closed(slice, -1);
    const uint8_t closed_end = oldest != NULL ? oldest->age.upper : 0;
    for (size_t i = 0; i < slice->count; i++) {
        im_age *age = &slice->item[i].age;
        if (age->kind == IM_AGE_REST ||
            (age->kind == IM_AGE_OVER && closed_end == age->lower + 1)) {
            age->lower = closed_end;
        }
        if (im_age_has_bounds(*age)) {
            age->kind = age->kind <= IM_AGE_RANGE ? IM_AGE_RANGE : IM_AGE_OPEN;
        }
    }
}
