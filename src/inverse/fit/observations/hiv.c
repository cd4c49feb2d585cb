/* An outside estimate of the prevalence of HIV. It is one more covariate for the model life table.
 */
#include "inverse/fit/observations/measures.h"

void im_hiv_prepare(im_intercensal *interval, const im_outside_measure *measure, im_pool *pool)
{
    double sum = 0.0, variance = 0.0, count = 0.0;
    (void)pool;
    for (size_t e = 0; e < interval->estimates; e++) {
        const im_weighed_estimate *estimate = &interval->estimate[e];
        if (estimate->measure == measure) {
            sum += estimate->value;
            variance += estimate->deviation * estimate->deviation;
            count++;
        }
    }
    for (int date = 0; date < IM_DATES; date++) {
        interval->covariates[date].value[IM_HIV] = sum / count;
        interval->covariates[date].variance[IM_HIV] = variance / count;
    }
}
