/* One cohort of women through one strip of time, of length g: Busoni & Prati (2009), eq. (33).
 *
 * Densities here are divided by the cohort's survival since it entered, at t = 0 or at birth. That
 * removes mortality from (28), and since the delayed term lies on the same cohort, what is left is
 *
 *     n'(t) = -c(t) + c(t - g),    c = A n,
 *
 * with n the nonpregnant women, c their conceptions and A the mating rate (24).
 * The forward engine and the inversion both solve it with these functions. */
#ifndef IM_MODEL_TWO_SEX_COHORT_H
#define IM_MODEL_TWO_SEX_COHORT_H

#include "core/densities.h"
#include "core/pool.h"

/* What all cohorts share in one strip. Its rows are the gestation + 1 times, ends included. */
typedef struct {
    const im_two_sex *model;
    im_grid grid;
    const double *rate; /* A: rows x mothers */
    bool stiff;         /* the step does not resolve A, so a first-order implicit rule is used */
    double *work;       /* from im_cohort_workspace */
} im_strip;

double *im_cohort_workspace(const im_two_sex *model, im_pool *pool);

/* Whether the strip's mating rate is too fast for its step. */
bool im_cohort_is_stiff(const im_strip *strip);

/* Whether a cohort whose age in row 0 is `age` steps can conceive or give birth in the strip.
 * The age is negative for a cohort born within the strip. */
bool im_cohort_is_fertile(const im_two_sex *model, ptrdiff_t age);

/* Given n in row 0 (or at birth) and c in the strip before, fills n and c in every row. */
void im_cohort_advance(const im_strip *strip, ptrdiff_t age, double start, const double *earlier,
                       double *nonpregnant, double *conceptions);

/* Eq. (4): the pregnant in a row are those who conceived since the same row of the strip before.
 * `conceptions` is not read for row 0. */
double im_cohort_pregnant(const im_strip *strip, ptrdiff_t age, size_t row, const double *earlier,
                          const double *conceptions);

/* c in the history, for the cohort aged `age` at t = 0. `unscaled` is the true density of
 * conceptions, rows x mothers. Reads L up to that age: the only place where mortality enters. */
void im_cohort_history(const im_strip *strip, size_t age, const double *unscaled,
                       const double *cumulative, double *conceptions);

#endif
