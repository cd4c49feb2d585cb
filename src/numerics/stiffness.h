/* A penalty that adapts along the curve.
 *
 * One weight for the whole of a curve that is smooth in most places and sharp in a few is chosen by
 * the smooth parts, and flattens the sharp ones. So each row of D has a variance of its own. Its
 * logarithm is what is usual at that place, plus a shift for the whole curve, plus a local one. */
#ifndef IM_NUMERICS_STIFFNESS_H
#define IM_NUMERICS_STIFFNESS_H

#include "numerics/penalised.h"

typedef struct {
    /* The prior standard deviations of the two shifts. The first may be infinite, the second 0. */
    double overall_spread, local_spread;
    double window; /* the distance along the curve over which a local shift holds */
    double overall;
    /* By row of D. */
    double *place; /* rising along the curve */
    double *usual; /* the stiffness without a shift */
    double *local;
    double *variance; /* of the local shift, given the data */
    double *square, *freedom;
} im_stiffness;

/* Makes room for so many rows. When memory runs out the pool is marked. */
void im_stiffness_alloc(im_stiffness *stiffness, size_t rows, im_pool *pool);

/* Gives each row of D the stiffness of its shifts. */
void im_stiffness_apply(const im_stiffness *stiffness, const im_penalty *rough);

typedef struct {
    double least, most;
    double start; /* the least from which its estimate falls */
} im_noise_range;

/* Improves the shifts and the solver's coefficients together, at the weight sigma^2. The solver's
 * noise is estimated too, within the range. False if the problem is singular. */
bool im_adapt_stiffness(im_stiffness *stiffness, im_penalised_solver *solver, im_noise_range range,
                        im_penalised_fit *fit);

#endif
