#include "core/bins.h"

#include <math.h>

/* Bounds closer than this, about half a minute, are the same bound. */
static const double SLACK = 1e-6;

double im_bins_total(const im_bins *bins)
{
    double total = bins->unknown;
    for (size_t i = 0; i < bins->count; i++) {
        total += bins->bin[i].value;
    }
    return total;
}

double im_bins_between(const im_bins *bins, double lower, double upper)
{
    double amount = 0.0;
    double reached = lower;
    for (size_t i = 0; i < bins->count && reached < upper - SLACK; i++) {
        const im_bin *bin = &bins->bin[i];
        if (bin->upper <= reached + SLACK) {
            continue;
        }
        if (bin->lower > reached + SLACK) {
            return NAN;
        }
        if (isinf(bin->upper)) {
            return isinf(upper) && bin->lower >= reached - SLACK ? amount + bin->value : NAN;
        }
        const double end = fmin(bin->upper, upper);
        amount += bin->value * (end - fmax(reached, bin->lower)) / (bin->upper - bin->lower);
        reached = end;
    }
    return reached >= upper - SLACK ? amount : NAN;
}

double im_bins_prorated(const im_bins *bins, double lower, double upper)
{
    const double total = im_bins_total(bins);
    const double factor =
        bins->unknown != 0.0 && total != bins->unknown ? total / (total - bins->unknown) : 1.0;
    return factor * im_bins_between(bins, lower, upper);
}

double im_bins_closed_end(const im_bins *bins)
{
    if (bins->count == 0) {
        return 0.0;
    }
    const im_bin *last = &bins->bin[bins->count - 1];
    return isinf(last->upper) ? last->lower : last->upper;
}
