#include "io/table/meaning/tally.h"

#include <math.h>

enum { NO_END = IM_TALLY_AGES - 1 };

void im_tally_add(im_tally *tally, const im_bins *groups, double weight)
{
    for (size_t i = 0; i < groups->count; i++) {
        const im_bin *bin = &groups->bin[i];
        const int lower = (int)bin->lower;
        const int upper = isinf(bin->upper) ? NO_END : (int)bin->upper;
        tally->amount[lower] += weight * bin->value;
        tally->bounds[lower] = tally->bounds[upper] = true;
        for (int age = lower + 1; age < upper; age++) {
            tally->inside[age] = true;
        }
    }
    tally->unknown += weight * groups->unknown;
}

im_bins im_tally_groups(const im_tally *tally, im_pool *pool)
{
    im_bins groups = {.unknown = tally->unknown};
    im_bin bin = {.lower = NAN};
    for (int age = 0; age <= NO_END; age++) {
        if (tally->bounds[age] && !tally->inside[age]) {
            if (!isnan(bin.lower)) {
                groups.bin = im_pool_extend(pool, groups.bin, groups.count, sizeof bin);
                if (groups.bin == NULL) {
                    return (im_bins){0};
                }
                bin.upper = age == NO_END ? INFINITY : (double)age;
                groups.bin[groups.count++] = bin;
            }
            bin = (im_bin){.lower = age};
        }
        bin.value += tally->amount[age];
    }
    return groups;
}
