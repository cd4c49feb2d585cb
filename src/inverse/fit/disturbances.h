/* What moves a cohort's count besides death and chance. Each cause is a Gaussian process over age,
 * correlated between the sexes, times a scale that the data must estimate. */
#ifndef IM_INVERSE_FIT_DISTURBANCES_H
#define IM_INVERSE_FIT_DISTURBANCES_H

#include "inverse/fit/projection.h"

typedef enum {
    IM_CAUSE_DEPARTURE, /* of the hazard from the model table; its covariance is the prior's */
    IM_CAUSE_GRADUATION,
    IM_CAUSE_YOUNG_MIGRATION,
    IM_CAUSE_FAMILY_MIGRATION,
    IM_CAUSE_COVERAGE,
    IM_CAUSE_MISSED_CHILDREN,
    IM_CAUSE_MISCOUNT,
    IM_CAUSE_OLD_AGE_MISCOUNT,
    IM_CAUSE_SMALL_NUMBERS,
    IM_CAUSES
} im_cause;

/* As in result files. */
const char *im_cause_name(im_cause cause);

enum { IM_AGE_PROCESSES = 9, IM_LOADINGS = 5 };

typedef struct {
    const im_projection *projection;
    im_dense kernel[IM_AGE_PROCESSES]; /* by age and age */
    im_dense loading[IM_LOADINGS];     /* by target and age */
    im_dense by_cell, by_cell_scratch, by_age_scratch, by_target_scratch;
    double *infant_timing, *broad_tilt; /* by target */
} im_disturbances;

im_status im_disturbances_init(im_disturbances *disturbances, im_pool *pool,
                               const im_projection *projection, im_error *error);

/* Follows the projection, which has just been made with this hazard. */
void im_disturbances_update(im_disturbances *disturbances, const double *hazard);

/* The covariance that a cause of scale 1 gives the residuals. Not for IM_CAUSE_DEPARTURE. */
void im_disturbances_covariance(const im_disturbances *disturbances, im_cause cause,
                                im_dense covariance);

/* The part of the covariance that has no unknown scale. */
void im_disturbances_fixed(const im_disturbances *disturbances, im_dense covariance);

#endif
