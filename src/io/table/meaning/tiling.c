/* The groups are the edges of a graph whose nodes are ages. The path from the youngest age to the
 * oldest that skips the fewest years, and then has the most edges, counts everyone once. */
#include "io/table/meaning/tiling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SKIP_COST = 1000 };

int im_group_end(const im_observation *item)
{
    return item->age.kind == IM_AGE_OPEN ? IM_NO_END : item->age.upper;
}

double im_group_upper(const im_observation *item)
{
    return item->age.kind == IM_AGE_OPEN ? INFINITY : (double)item->age.upper;
}

bool im_group_is_usable(const im_observation *item)
{
    return im_age_has_bounds(item->age) && !isnan(item->value);
}

im_group_text im_group_label(const im_observation *item)
{
    im_group_text out;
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
                                               : im_group_end(left) - im_group_end(right);
}

im_tiling im_tiling_find(im_slice *slice)
{
    qsort(slice->item, slice->count, sizeof *slice->item, compare_starts);
    im_tiling found = {.first = IM_NO_END};
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        if (im_group_is_usable(item)) {
            found.first = item->age.lower < found.first ? item->age.lower : found.first;
            found.end = im_group_end(item) > found.end ? im_group_end(item) : found.end;
        }
    }
    int merit[IM_TILING_AGES] = {0}; /* of the best path from each age to the end */
    size_t next = slice->count;
    for (int age = found.end - 1; age >= found.first; age--) {
        merit[age] = merit[age + 1] - (age + 1 == IM_NO_END ? IM_TILING_AGES : 1) * SKIP_COST;
        for (; next > 0 && slice->item[next - 1].age.lower >= age; next--) {
            const im_observation *item = &slice->item[next - 1];
            if (im_group_is_usable(item) && merit[im_group_end(item)] + 1 > merit[age]) {
                merit[age] = merit[im_group_end(item)] + 1;
                found.from[age] = item;
            }
        }
    }
    for (int age = found.first; age < found.end; age++) {
        const int end = found.from[age] != NULL ? im_group_end(found.from[age]) : age + 1;
        while (age + 1 < end) {
            found.from[++age] = NULL; /* inside a chosen group */
        }
    }
    return found;
}

bool im_group_is_single(const im_observation *item)
{
    return item != NULL && im_group_end(item) == item->age.lower + 1;
}
