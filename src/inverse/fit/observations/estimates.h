/* Outside estimates: which interval each bears on, and with what weight. */
#ifndef IM_INVERSE_FIT_OBSERVATIONS_ESTIMATES_H
#define IM_INVERSE_FIT_OBSERVATIONS_ESTIMATES_H

#include "inverse/fit/intercensal.h"

/* Gives each interval of the series the estimates that bear on it. They borrow from the evidence.
 */
im_status im_estimates_weigh(im_intercensal *intervals, const im_count_series *series,
                             const im_evidence *evidence, im_pool *pool, im_error *error);

/* Refuses a weighed estimate of something that the options fix. The message names its row. */
im_status im_estimates_check_options(const im_intercensal *intervals, size_t count,
                                     const im_fit_options *options, im_error *error);

/* While they are discounted the estimates have next to no weight, but can still be checked. */
void im_estimates_discount(im_intercensal *interval, bool discounted);
void im_estimates_add_discounts(const im_intercensal *interval);

static inline double im_estimate_middle(const im_outside_estimate *estimate)
{
    return (estimate->from + estimate->to) / 2.0;
}

/* Whether the sex that the estimate is of, or each of the two, is counted. */
static inline bool im_estimate_is_counted(const im_outside_estimate *estimate,
                                          const im_counts *counts)
{
    return (estimate->sex == IM_FEMALE || im_counts_have(counts, IM_MALE)) &&
           (estimate->sex == IM_MALE || im_counts_have(counts, IM_FEMALE));
}

/* A number on the link's scale, in the user's units. */
double im_estimate_unlink(const im_weighed_estimate *estimate, double linked);

#endif
