/* The Newton-Krylov method for the equations of the inversion (Knoll & Keyes, 2004).
 *
 * The paper's equations are G(L) = L, where G is a sweep. They use only the shape of the births.
 * Once most parents are born within the interval that is too little: a constant added to the hazard
 * bends the births so as to leave the shape of the census as it was. So the level of the births is
 * then one more equation for each row, and all are solved by least squares, in Gauss and Newton's
 * way. A product with the Jacobian is a difference of two sweeps. */
#ifndef IM_INVERSE_STRIP_NEWTON_H
#define IM_INVERSE_STRIP_NEWTON_H

#include "inverse/strip/iterates.h"
#include "numerics/krylov.h"

typedef struct {
    im_scheme *scheme;
    size_t equations;         /* G(L) - L, and then the levels */
    double level_weight;      /* 0 leaves the paper's equations */
    double *point, *residual; /* the current L, and what it leaves of the equations */
    im_krylov jacobian;       /* at or near that point */
    double *trial, *outcome, *step, *remainder; /* workspace */
    im_status failure;                          /* other than an overflow of the model */
    im_error *error;
} im_newton;

/* It must stay where it is. When memory runs out the pool is marked. */
void im_newton_init(im_newton *solver, im_scheme *scheme, im_pool *pool, im_error *error);

/* Whether the levels are among the equations, from the next point that is set. */
void im_newton_use_levels(im_newton *solver, bool used);

/* Sets the point. Returns false, as do those below, if the model cannot be run. The scheme's
 * increments are then those of the point. */
bool im_newton_begin(im_newton *solver, const double *iterate);

/* Steps until the hazard changes by less than the tolerance, or for at most `most_steps`. Each step
 * is added to the iterates. */
im_progress im_newton_iterate(im_newton *solver, double tolerance, size_t most_steps,
                              im_iterates *iterates, im_pool *pool);

/* Just after the last: by what share the births change at most, when the newborn change by some
 * share. It is near 0 while few of them have children before T. NaN if the model fails. */
double im_newton_feedback(im_newton *solver);

/* To first order, how the solution moves when the log of the census moves by `shift`. `direct` is
 * the move of L under the same births and mating rates, and `indirect` what their change adds. */
bool im_newton_respond(im_newton *solver, const double *shift, double *direct, double *indirect);

#endif
