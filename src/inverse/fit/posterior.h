/* What is known of the hazard once the scales, and then the hypotheses, are averaged over. */
#ifndef IM_INVERSE_FIT_POSTERIOR_H
#define IM_INVERSE_FIT_POSTERIOR_H

#include "inverse/fit/mode.h"

typedef struct {
    double logits[IM_UNKNOWNS];
    im_dense covariance;

    /* The part of a true change in the rates around an age that the estimate would follow. */
    double data_share[IM_UNKNOWNS];

    im_dense effect;         /* by cause and target: what the cause added to the residual */
    double scale[IM_CAUSES]; /* root mean square; 0 for a cause that is ruled out */
    double log_evidence;
} im_posterior;

/* Averages over the scales, in the linear model at the mode. */
im_status im_posterior_init(im_posterior *posterior, im_pool *pool, im_mode *mode, im_error *error);

/* Makes `posterior` the mixture of itself and `other`, in proportion to their evidence, and keeps
 * the mixture's mean and covariance. The evidence adds up. Returns the weight of `other`. */
double im_posterior_mix(im_posterior *posterior, const im_posterior *other);

#endif
