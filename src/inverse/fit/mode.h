/* The most probable hazards and scales under one candidate.
 *
 * About the current logits x the observations are linear, with slopes J, and so is the model life
 * table: x = m + X a, for standard normal states a. Then
 *
 *     residual + J (x - m) = J X a + errors
 *
 * is a state-space model. Its smoother gives the next x, which is a Gauss-Newton step, and Fisher
 * scoring moves the scales at the same time. */
#ifndef IM_INVERSE_FIT_MODE_H
#define IM_INVERSE_FIT_MODE_H

#include "inverse/fit/model_table.h"
#include "inverse/fit/states.h"
#include "numerics/variance_components.h"

/* What the candidates share. */
typedef struct {
    const im_fit_options *options;
    size_t intervals;
    im_intercensal *interval;
} im_fit_problem;

/* One interval's hazard. */
typedef struct {
    im_expectation expected;
    double point[IM_UNKNOWNS + 1];   /* x; then the table's level */
    double step[2][IM_UNKNOWNS + 1]; /* the last two */
    double length;                   /* the share of the last step that was taken */
    double distance;                 /* gone since the errors were last loaded */
    double prior_mean[IM_UNKNOWNS];  /* m */
    im_dense patterns;               /* X, by state and unknown */
    size_t first_row;                /* of the design, that is used */
} im_iterate;

/* It must not move. */
typedef struct {
    const im_fit_problem *problem;
    bool with_cohorts;
    im_states states;
    im_state_space model;
    im_components components;
    im_iterate *iterate;
    int iterations;
    double scale_move; /* the largest in the last iteration */
    bool converged;
} im_mode;

/* What a candidate expects of an interval, from the covariates of its two censuses. */
bool im_expect_of_interval(im_expectation *expected, const im_candidate *candidate,
                           const im_intercensal *interval);

/* Starts at the model life table. */
im_status im_mode_init(im_mode *mode, im_pool *pool, const im_fit_problem *problem,
                       const im_candidate *candidate, bool with_cohorts, im_error *error);

/* Iterates. Returns false if the arithmetic breaks down, or if the log evidence stays far below
 * `to_beat`, which may be minus infinity. */
bool im_mode_find(im_mode *mode, double to_beat);

/* The logits that an interval's smoothed states give. */
void im_mode_logits(const im_mode *mode, size_t interval, double *logits);

#endif
