/* Cohorts of women through one strip of time, of length g: Busoni & Prati (2009), eq. (33).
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

#include "model/two_sex/strip.h"

/* So many cohorts are advanced side by side. */
enum { IM_COHORT_BLOCK = 64 };

/* Its rate is left for the caller to set. */
im_strip im_strip_of(const im_two_sex *model, im_grid grid, const im_model_breaks *breaks,
                     im_pool *pool);

/* Whether the strip's mating rate is too fast for its step. */
bool im_strip_is_stiff(const im_strip *strip);

/* Those of some cohorts that can conceive or give birth in a strip. The functions below take no
 * others. */
im_cohorts im_fertile_cohorts(const im_two_sex *model, im_cohorts cohorts);

/* Given n in row 0 (or at birth) and c in the strip before, fills n and c in every row. */
void im_cohorts_advance(const im_strip *strip, im_cohorts cohorts, const double *start,
                        const double *earlier, double *nonpregnant, double *conceptions);

/* Eq. (4): the pregnant in a row are those who conceived since the same row of the strip before.
 * It is for the first of the cohorts. `conceptions` is not read for row 0. */
double im_cohort_pregnant(const im_strip *strip, im_cohorts cohort, size_t row,
                          const double *earlier, const double *conceptions);

/* c in the history, for cohorts by their ages at t = 0. The strip has the history's A. `women` is
 * its N, rows x ages, and `surviving` the survival from each age to the next. That is read below
 * the cohort's age, and is the only place where mortality enters. */
void im_cohorts_history(const im_strip *strip, im_cohorts cohorts, const double *women,
                        const double *surviving, double *conceptions);

#endif
