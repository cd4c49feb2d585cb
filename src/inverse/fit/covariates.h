/* What one census says by itself, before any cohort is followed: its date, the shape of its
 * pyramid, and the marks of misstated ages. The prior is a regression on these. */
#ifndef IM_INVERSE_FIT_COVARIATES_H
#define IM_INVERSE_FIT_COVARIATES_H

#include "core/bins.h"

typedef enum {
    IM_YEARS_SINCE_1950,
    IM_YEARS_SINCE_1950_SQUARED,
    IM_YEARS_BEFORE_1950,
    IM_HIV, /* ln(1 + prevalence in percent), which only outside evidence gives */
    IM_YOUTH_SQUARED,
    IM_DIGIT_PREFERENCE,
    IM_AGE_RATIO_SCORE,
    IM_SEX_RATIO_SCORE,
    IM_YOUTH, /* this and those after it are logarithms of ratios of counts */
    IM_COVARIATES = IM_YOUTH + 11
} im_covariate;

/* As in prior files. */
const char *im_covariate_name(im_covariate covariate);

typedef struct {
    double value[IM_COVARIATES];    /* NaN where the census does not tell */
    double variance[IM_COVARIATES]; /* from chance, or from a sex that is not counted */
} im_covariates;

/* `population` is by sex, and one may be empty. `date` may be NaN. */
im_covariates im_covariates_of(const im_bins *population, double date);

/* Of an interval: each is the mean over the censuses that tell it. */
im_covariates im_covariates_mean(const im_covariates *first, const im_covariates *second);

#endif
