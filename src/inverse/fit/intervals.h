/* From the posterior of the logits to a life table with 95% intervals. */
#ifndef IM_INVERSE_FIT_INTERVALS_H
#define IM_INVERSE_FIT_INTERVALS_H

#include "core/result.h"
#include "inverse/fit/posterior.h"

/* Adds one sex's hazard, life table and summary to the result. */
im_status im_fit_add_life_table(im_result *result, im_pool *pool, const im_posterior *posterior,
                                int sex, im_error *error);

#endif
