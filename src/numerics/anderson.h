/* Anderson's (1965) acceleration of a fixed-point iteration x = G(x). On a linear map it is GMRES
 * (Walker & Ni, 2011), so it converges even where the plain iteration has a few unstable modes. */
#ifndef IM_NUMERICS_ANDERSON_H
#define IM_NUMERICS_ANDERSON_H

#include "core/pool.h"

typedef struct {
    size_t size, depth;
    size_t seen;                /* set to 0 to forget the past */
    double *points, *residuals; /* the last depth + 1 of x and of G(x) - x */
    double *matrix, *work;
} im_anderson;

im_status im_anderson_init(im_anderson *mixer, size_t size, size_t depth, im_pool *pool,
                           im_error *error);

/* Given x and G(x), replaces x by the next point: the combination of the recent ones whose residual
 * is least, plus `damping` times that residual. */
void im_anderson_step(im_anderson *mixer, double *point, const double *image, double damping);

#endif
