/* The test for the existence of equilibria: Arino & Smith (1999), after (3.18).
 *
 * Q is diagonal: one less the children that a native has before she leaves. With tau of (3.9), the
 * migrants' children, an equilibrium has Q L(0) = tau (3.16). Where Q is invertible the paper
 * finds one, but perhaps only the empty one. Since tau is linear in L(0), there is another exactly
 * if the matrix of the next generation, 1 - Q + tau, has the spectral radius 1. */
#ifndef IM_MODEL_PATCHES_EXISTENCE_H
#define IM_MODEL_PATCHES_EXISTENCE_H

#include "model/patches/patches.h"
#include "numerics/dense.h"

typedef struct {
    size_t patches;
    double *q;           /* by patch */
    im_dense tau;        /* the births in each patch, as migrants, of one born in each column's */
    double reproduction; /* the spectral radius */
} im_existence;

/* Under the rates of the population at which the run is settled. */
im_status im_existence_test(im_renewal *run, im_pool *pool, im_existence *test, im_error *error);

/* Of a stationary state, whose births are put to the test; and of the empty state. */
void im_existence_report(const im_existence *test, const double *births, im_result *result);
void im_existence_report_empty(const im_existence *test, bool crowded, im_result *result);

#endif
