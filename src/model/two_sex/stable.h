/* Exponential solutions of the two-sex model,
 *
 *     M(a, t) = m0 e^(r (t - a)) S_m(a),    N(b, t) = n0 e^(r (t - b)) S_f(b) G(b),
 *
 * where S is survival and G the share of women who are not pregnant. With r = 0 they are the
 * permanent solutions of Busoni & Palczewski (2000), section 3, whose equations are cited here. */
#ifndef IM_MODEL_TWO_SEX_STABLE_H
#define IM_MODEL_TWO_SEX_STABLE_H

#include "model/two_sex/cohort.h"
#include "model/two_sex/mating.h"

/* A trial solution with m0 = 1. */
typedef struct {
    const im_two_sex *model;
    im_grid grid;
    double *const *cumulative;
    double growth;             /* r */
    double sex_ratio;          /* n0 / m0 */
    double *nonpregnant;       /* G (3.11) */
    double *history[IM_SEXES]; /* M and N in the gestation + 1 rows from t = -g to 0 */
    bool unsettled;            /* in the last trial, (3.12) was not solved */
    im_strip strip;
    im_mating mating;
    double *rate, *carried, *births[IM_SEXES], *cohort; /* workspace */
} im_stable;

im_status im_stable_init(im_stable *trial, const im_densities *problem,
                         double *const cumulative[IM_SEXES], im_pool *pool, im_error *error);

/* Solves (3.1), (3.2), (3.4) and (3.12) at a growth rate, with k multiplied by `scale`. Returns the
 * right side of (3.3) over its left: the trial is a solution if that is 1.
 * Under the bilinear law the growth rate must be 0, and a scale of k is a scale of m0. */
double im_stable_renewal(im_stable *trial, double growth, double scale);

/* The largest growth rate at which the harmonic law has a solution; NaN if it has none. */
double im_stable_growth(im_stable *trial, double scale);

/* The factor on scale * k that gives a solution with r = 0; NaN if none does. */
double im_stable_permanent_scale(im_stable *trial, double scale);

#endif
