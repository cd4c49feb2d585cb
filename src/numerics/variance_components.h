/* The most probable scales of a state-space model, by Fisher scoring.
 *
 * The log scales come in blocks of `stride`: stage i uses the blocks i and i + 1. A block is normal
 * beforehand, and correlated with the block before it, so the information is block tridiagonal. */
#ifndef IM_NUMERICS_VARIANCE_COMPONENTS_H
#define IM_NUMERICS_VARIANCE_COMPONENTS_H

#include "numerics/state_space.h"

typedef struct {
    im_state_space *model;

    /* The prior, which the caller fills before im_components_start. */
    im_dense centre;     /* by block and scale */
    im_dense covariance; /* within a block */
    double *persistence; /* each block's correlation with the one before; the first is unused */

    im_dense log_scale;
    im_dense variance;   /* of each log scale given the data, by Laplace's approximation */
    double log_evidence; /* ln p(data) by the same, less the likelihood's constant */

    im_dense precision;          /* the inverse of `covariance` */
    double log_determinant;      /* of the prior precision of all blocks */
    im_dense information;        /* of each stage, stacked */
    im_dense diagonal, coupling; /* the blocks of the matrix being factored, stacked */
    im_dense gradient, move, damping, earlier_move;
    im_dense square[2];
    double *by_scale;
} im_components;

/* The model's window must be twice its stride. When memory runs out the pool is marked. */
void im_components_init(im_components *components, im_pool *pool, im_state_space *model);

/* Puts the scales at their centre. Returns false if the prior's covariance is not definite. */
bool im_components_start(im_components *components);

/* Takes the expected information from the model as last smoothed. It changes slowly, so several
 * steps may share it. */
void im_components_inform(im_components *components);

/* Sets the evidence and the variances for the model as last smoothed, then moves the scales uphill.
 * Returns the largest move, or NaN. */
double im_components_step(im_components *components);

#endif
