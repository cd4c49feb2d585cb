/* Linear least squares, J x = -r, when J is known only by its products with vectors. The first
 * equations answer to the unknowns one for one, and a few more may follow. Without those it is
 * GMRES (Saad & Schultz, 1986); GSL's needs a sparse matrix.
 *
 * The subspace is kept, so a second right-hand side needs few new products. */
#ifndef IM_NUMERICS_KRYLOV_H
#define IM_NUMERICS_KRYLOV_H

#include "numerics/dense.h"

/* Fills image = J direction, for a direction of length 1. Returns false if it cannot. */
typedef bool (*im_linear_map)(void *context, const double *direction, double *image);

typedef struct {
    im_linear_map map;
    void *context;
    size_t count;                /* of directions; set it to 0 when J has changed */
    im_dense directions, images; /* orthonormal rows V and Q, with J V' = Q' R */
    im_dense triangle;           /* R' */
    double *shares;
} im_krylov;

/* When memory runs out the pool is marked. */
void im_krylov_init(im_krylov *space, size_t unknowns, size_t equations, size_t capacity,
                    im_linear_map map, void *context, im_pool *pool);

/* Widens the subspace by a direction, unless it is full or has that one already. Returns false if
 * the map fails, as does the next. */
bool im_krylov_add(im_krylov *space, const double *direction);

/* Fills x, and replaces r by r + J x. The subspace grows until the part of r + J x outside it is
 * below `accuracy` times |J x|, or below `negligible`. */
bool im_krylov_solve(im_krylov *space, double accuracy, double negligible, double *residual,
                     double *solution);

#endif
