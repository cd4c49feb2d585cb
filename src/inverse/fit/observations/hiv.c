/* An outside estimate of the prevalence of HIV. It is one more covariate for the model life table.
 */
#include "inverse/fit/observations/measures.h"

/* Prevalence changes within an interval, so the measure's usual deviation is added to each
 * estimate's own, and none outweighs the others by its precision alone. They share their error. */
void im_hiv_prepare(im_intercensal *interval, const im_outside_measure *measure, im_pool *pool)
{
    double sum = 0.0, deviation = 0.0, total = 0.0;
    (void)pool;
    for (size_t e = 0; e < interval->estimates; e++) {
        const im_weighed_estimate *estimate = &interval->estimate[e];
        if (estimate->measure == measure) {
            const double weight = pow(hypot(estimate->deviation, measure->deviation), -2.0);
            sum += weight * estimate->value;
            deviation += weight * estimate->deviation;
            total += weight;
        }
    }
    for (int date = 0; date < IM_DATES; date++) {
        interval->covariates[date].value[IM_HIV] = sum / total;
        interval->covariates[date].variance[IM_HIV] = pow(deviation / total, 2.0);
    }
}
