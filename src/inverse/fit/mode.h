/* The most probable hazard and scales under one hypothesis.
 *
 * Around the current logits x the residuals r are linear, with Jacobian J, and so is the model
 * table's curve. The prior is then N(m, K0 + s^2 K1), s being the departure's scale, and
 *
 *     z = r + J (x - m)   ~   N(0, S),    S = J (K0 + s^2 K1) J' + disturbances.
 *
 * Fisher scoring on S moves the scales; Gauss-Newton moves x to m + (K0 + s^2 K1) J' inverse(S) z.
 * Only S is ever inverted, and it has one row for each target: about 45. */
#ifndef IM_INVERSE_FIT_MODE_H
#define IM_INVERSE_FIT_MODE_H

#include "inverse/fit/hypothesis.h"
#include "numerics/variance_components.h"

/* What the hypotheses share. It must not move. */
typedef struct {
    im_model_table model;
    im_projection projection;
    im_disturbances disturbances;
} im_fit_problem;

typedef struct {
    im_fit_problem *problem;
    im_hypothesis hypothesis;
    double logits[IM_UNKNOWNS], level;
    int iterations;
    bool converged;

    /* The last linear model. */
    double prior_mean[IM_UNKNOWNS]; /* m */
    double tangent[IM_UNKNOWNS];    /* of the curve: K0 = patterns + level variance tangent^2 */
    im_dense jacobian;              /* J */
    im_dense cross[2];              /* K0 J' and K1 J' */
    im_components components;       /* z and S */
} im_mode;

/* Starts at the model table. */
im_status im_mode_init(im_mode *mode, im_pool *pool, im_fit_problem *problem,
                       im_hypothesis hypothesis, im_error *error);

/* Iterates. Returns false if the arithmetic breaks down, or if the log evidence stays far below
 * `to_beat`, which may be minus infinity. */
bool im_mode_find(im_mode *mode, double to_beat);

#endif
