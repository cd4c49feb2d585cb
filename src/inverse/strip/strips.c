#include "inverse/strip/strips.h"

#include <math.h>

/* (37) and (48) give the first strip's L up to a constant. L(0) = 0 fixes it. */
static void start_at_zero(double *cumulative, size_t count)
{
    for (size_t i = count; i-- > 0;) {
        cumulative[i] -= cumulative[0];
    }
}

size_t im_age_limit(const double *census, size_t ages)
{
    while (ages > 1 && census[ages - 1] == 0.0) {
        ages--;
    }
    return ages;
}

void im_march_strips(const double *census, size_t ages, size_t strip, im_undying_size undying,
                     void *context, double *increments, double *cumulative)
{
    double rise = 0.0;
    for (size_t age = 0; age < ages; age++) {
        const double increment = log(undying(context, age, cumulative) / census[age]);
        increments[age] = isfinite(increment) ? increment : NAN;
        rise = isfinite(increment) ? increment : rise;
        cumulative[age] = rise + (age >= strip ? cumulative[age - strip] : 0.0);
        if (age + 1 == (strip < ages ? strip : ages)) {
            start_at_zero(cumulative, age + 1);
        }
    }
    for (size_t age = im_age_limit(census, ages); age < ages; age++) {
        cumulative[age] = INFINITY;
    }
}

void im_accumulate_strips(const double *increments, size_t ages, size_t strip, double *cumulative)
{
    for (size_t age = 0; age < ages; age++) {
        cumulative[age] = increments[age] + (age >= strip ? cumulative[age - strip] : 0.0);
    }
}
