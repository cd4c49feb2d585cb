/* A random state-space model, and the same as one multivariate normal. The second is built from the
 * model's definition and solved by GSL, so it shares no arithmetic with the smoother. */
#ifndef TESTS_NUMERICS_SMALL_MODEL_H
#define TESTS_NUMERICS_SMALL_MODEL_H

#include "numerics/state_space.h"
#include "support/support.h"

enum { SMALL_STATES = 7, SMALL_STRIDE = 3, SMALL_WINDOW = 2 * SMALL_STRIDE };

/* It has a state that copies its parent, one that forgets it, means that are not zero, and scales
 * from both blocks of the window. */
void small_model(im_state_space *model, im_pool *pool, size_t stages, const size_t *sizes);

/* The stages are stacked: their data, and their scaled states. */
typedef struct {
    im_dense precision; /* of the data */
    double *solution;
    double log_likelihood;
    double *state;       /* expected, given the data */
    im_dense covariance; /* of the states, given the data */
    im_dense response;   /* by state and datum */
} joint_normal;

joint_normal joint_normal_of(const im_state_space *model, const double *log_scale, im_pool *pool);

/* Inverts in place by LU decomposition, and returns the log determinant. */
double invert_by_lu(im_dense matrix, im_pool *pool);

#endif
