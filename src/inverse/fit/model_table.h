/* A candidate's model life table for one population: what the covariates lead one to expect.
 *
 * As in the log-quadratic model of Wilmoth et al. (2012), the curve bends: as mortality falls,
 * children gain first and the old last. */
#ifndef IM_INVERSE_FIT_MODEL_TABLE_H
#define IM_INVERSE_FIT_MODEL_TABLE_H

#include "inverse/fit/prior.h"

typedef struct {
    double coefficient[IM_MOST_COEFFICIENTS];
    double root[IM_MOST_COEFFICIENTS * IM_MOST_COEFFICIENTS]; /* Cholesky's, of their covariance */
    double log_scale[IM_CAUSES];                              /* by the candidate's causes */
    double log_density; /* of the covariates, up to a constant that all candidates share */
} im_expectation;

/* A covariate that is unknown or noisy is inferred from the others, and one beyond the candidate's
 * range is held at its edge. The coefficients' covariance grows to match. Returns false if a
 * covariance is not definite. */
bool im_expect(im_expectation *expected, const im_candidate *candidate,
               const im_covariates *covariates);

/* The table, linearised about a level: its logits at the expected coefficients, and in `patterns`,
 * unless that has no rows, what each of their independent standard deviations adds. */
void im_model_table(const im_candidate *candidate, const im_expectation *expected, double level,
                    double *logits, im_dense patterns);

#endif
