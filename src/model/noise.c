#include "model/noise.h"

#include <gsl/gsl_randist.h>
#include <limits.h>
#include <math.h>

void im_add_relative_noise(gsl_rng *random, double deviation, double *values, size_t count)
{
    for (size_t i = 0; deviation > 0.0 && i < count; i++) {
        values[i] *= exp(gsl_ran_gaussian(random, deviation));
    }
}

double im_draw_survivors(gsl_rng *random, double expected, double survival)
{
    if (!(expected > 0.0 && survival > 0.0 && survival < 1.0)) {
        return expected;
    }
    const double cohort = expected / survival;
    if (cohort > INT_MAX) { /* too many for GSL, and normal to many digits */
        const double deviation = sqrt(expected * (1.0 - survival));
        return fmin(cohort, fmax(0.0, expected + gsl_ran_gaussian(random, deviation)));
    }
    const double whole = floor(cohort);
    const double survivors = gsl_ran_binomial(random, survival, (unsigned)whole);
    return survivors + (cohort - whole) * gsl_ran_bernoulli(random, survival);
}
