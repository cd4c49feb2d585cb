#include "io/table/meaning/totals.h"

#include <math.h>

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
static void check_subtotals(const im_query *query, const im_slice *slice, const im_tiling *tiles,
                            const im_bins *groups)
{
    for (const im_observation *item = slice->item; item < slice->item + slice->count; item++) {
        if (!im_group_is_usable(item) || tiles->from[item->age.lower] == item) {
            continue;
        }
        double sum = 0;
        size_t parts = 0;
        const double upper = im_group_upper(item);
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
        if (tiles->from[item->age.lower] == NULL && im_group_is_single(item)) {
            im_notes_add(query->notes, IM_WARNING,
                         "%s:%u: age %s overlaps a wider group, which is taken to include it",
                         im_place(query, item), item->line, im_group_label(item).text);
            return;
        }
        if (reached == upper && im_amounts_differ(sum, item->value, parts)) {
            im_notes_add(query->notes, IM_WARNING,
                         "%s:%u: ages %s are given as %.10g, but their parts add up to %.10g",
                         im_place(query, item), item->line, im_group_label(item).text, item->value,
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

void im_totals_settle(const im_query *query, const im_slice *slice, const im_tiling *tiles,
                      im_bins *groups)
{
    add_unknown_and_check(query, slice, groups);
    check_subtotals(query, slice, tiles, groups);
}
