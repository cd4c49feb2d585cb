/* The female strips: Busoni & Prati (2009), eqs. (48) to (61), for any T.
 *
 * With E = exp(L), each of those equations has the form
 *
 *     psi_f(b) E(b) = E(b - T) [ qhat(b) + integral of qbar(b, s) E(s + b - T - g) / E(b - T) ds ]
 *
 * and the bracket is the cohort's number of nonpregnant women at T with mortality taken out: the n
 * of model/two_sex/cohort.h. It needs L only below b - T, for the survival of those who were
 * pregnant at t = 0. In the first strip it is the births times p(b) of (44), and the births need
 * the mothers' survival from the sweep before. */
#ifndef IM_INVERSE_STRIP_WOMEN_H
#define IM_INVERSE_STRIP_WOMEN_H

#include "model/two_sex/cohort.h"
#include "model/two_sex/forward.h"

typedef struct {
    const im_densities *problem;
    const im_forward *forward; /* a run at the current iterate, with its rates kept */
    im_strip strip;
    /* Cohorts are followed a block at a time, and the answers kept while they hold. */
    im_cohorts block;     /* by their ages at t = 0 */
    size_t run, interval; /* of the forward model, and T, when the block was followed */
    double *used;         /* by age: the L that it read */
    double *undying;      /* by cohort of the block */
    double *surviving, *nonpregnant, *conceptions, *earlier; /* workspace */
} im_women;

im_status im_women_init(im_women *women, const im_densities *problem, const im_forward *forward,
                        im_pool *pool, im_error *error);

/* An im_undying_size (strips.h) whose context is an im_women. */
double im_undying_women(void *context, size_t age, const double *cumulative);

#endif
