#include "inverse/strip/strips.h"

#include "core/densities.h"

#include <math.h>
#include <stdbool.h>

/* (37) and (48) give the first strip's L up to a constant. L(0) = 0 fixes it. */
static void start_at_zero(double *cumulative, size_t count)
{
    for (size_t i = count; i-- > 0;) {
        cumulative[i] -= cumulative[0];
    }
}

/* That of the cohort whose ages are centred on the step after a node. */
static double centred_increment(const double *cumulative, size_t node, size_t strip)
{
    const double *from = cumulative + node - (strip - 1) / 2;
    const double *other = cumulative + node - strip / 2;
    return (from[strip] - from[0] + other[strip] - other[0]) / 2.0;
}

/* Without a first strip, L is known only up to a function of period T. This takes the one under
 * which, a third of the way through life, the hazard is that of the cohort centred on each age. */
static void settle_period(double *cumulative, size_t lived, size_t strip)
{
    const size_t first = (lived / 3 / strip + 1) * strip;
    if (first + 2 * strip >= lived) {
        return;
    }
    double total = 0.0;
    for (size_t i = 0; i < strip; i++) {
        total += centred_increment(cumulative, first + i, strip);
    }
    const double slack = cumulative[first + strip] - cumulative[first] - total / (double)strip;
    double wanted = cumulative[first];
    for (size_t i = 0; i + 1 < strip; i++) {
        wanted += (centred_increment(cumulative, first + i, strip) + slack) / (double)strip;
        const double excess = cumulative[first + i + 1] - wanted;
        for (size_t age = i + 1; age < lived; age += strip) {
            cumulative[age] -= excess;
        }
    }
}

void im_march_strips(const double *census, size_t ages, size_t lived, size_t strip,
                     im_undying_size undying, void *context, double *increments, double *cumulative)
{
    const size_t born = strip < ages ? strip : ages;
    bool has_newborn = false;
    for (size_t age = 0; age < born; age++) {
        const double increment = log(undying(context, age, cumulative) / census[age]);
        increments[age] = isfinite(increment) ? increment : NAN;
        has_newborn = has_newborn || isfinite(increment);
    }
    double rise = 0.0;
    for (size_t age = 0; has_newborn && age < born; age++) {
        rise = isnan(increments[age]) ? rise : increments[age];
        cumulative[age] = rise;
    }
    start_at_zero(cumulative, born);
    for (size_t age = born; age < ages; age++) {
        const double increment = log(undying(context, age, cumulative) / census[age]);
        increments[age] = isfinite(increment) ? increment : NAN;
        rise = isfinite(increment) ? increment : rise;
        cumulative[age] = rise + cumulative[age - strip];
    }
    const size_t counted = im_counted_ages(census, ages);
    if (!has_newborn) {
        settle_period(cumulative, counted, strip);
    }
    /* Past the oldest who were counted, the hazard stays what it was for their cohort. */
    const double slope = fmax(0.0, rise) / (double)(counted > strip ? strip : counted);
    for (size_t age = counted; age > 0 && age < ages; age++) {
        cumulative[age] = age < lived ? cumulative[age - 1] + slope : INFINITY;
    }
}

void im_accumulate_strips(const double *increments, size_t ages, size_t strip, double *cumulative)
{
    for (size_t age = 0; age < ages; age++) {
        cumulative[age] = increments[age] + (age >= strip ? cumulative[age - strip] : 0.0);
    }
}
