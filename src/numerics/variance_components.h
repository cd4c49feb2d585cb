/* A Gaussian vector whose covariance has parts of unknown size:
 *
 *     data ~ N(0, S),   S = fixed + sum over k of exp(2 t_k) part_k,   t ~ N(centre, prior).
 *
 * Fisher scoring finds the most probable log scales t, and quasi-Monte Carlo averages over them. */
#ifndef IM_NUMERICS_VARIANCE_COMPONENTS_H
#define IM_NUMERICS_VARIANCE_COMPONENTS_H

#include "numerics/dense.h"

enum { IM_MOST_COMPONENTS = 12, IM_SCALE_POINTS = 128 };

typedef struct {
    /* The caller fills these. */
    size_t size, count;
    double *data;
    im_dense fixed, part[IM_MOST_COMPONENTS];
    double centre[IM_MOST_COMPONENTS];
    im_dense prior_precision;

    /* The log scales, which the caller starts; and what the last step found there. */
    double log_scale[IM_MOST_COMPONENTS];
    im_dense inverse;    /* of S */
    double *solution;    /* inverse(S) data */
    im_dense spread;     /* the covariance of t, from the expected information */
    double log_evidence; /* ln p(data) + size ln(2 pi) / 2, by Laplace's approximation */

    im_dense scratch[IM_MOST_COMPONENTS];
} im_components;

/* A weighted sample of the scales given the data. */
typedef struct {
    double weight[IM_SCALE_POINTS];                       /* they sum to one */
    double variance[IM_SCALE_POINTS][IM_MOST_COMPONENTS]; /* exp(2 t) */
    im_dense solution;                                    /* by point: inverse(S) data */
    im_dense inverse[3]; /* the means of inverse(S) times variance[0] to the powers 0, 1 and 2 */
    double log_evidence;
} im_scale_sample;

/* When memory runs out the pool is marked. */
void im_components_init(im_components *model, im_pool *pool, size_t size, size_t count);
void im_scale_sample_init(im_scale_sample *sample, im_pool *pool, size_t size);

/* Moves the log scales uphill by one step. Returns the largest move, or NaN if S is not definite.
 */
double im_components_step(im_components *model);

/* Importance sampling around the current scales, which a step must have brought near the mode.
 * The points are a fixed Halton sequence, so the answer repeats. False if S is never definite. */
bool im_components_sample(im_components *model, im_scale_sample *sample);

#endif
