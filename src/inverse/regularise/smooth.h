/* Regularised differentiation: the smooth hazard whose integrals best match the increments. */
#ifndef IM_INVERSE_REGULARISE_SMOOTH_H
#define IM_INVERSE_REGULARISE_SMOOTH_H

#include "core/options/inversion.h"
#include "inverse/regularise/hazard_spline.h"
#include "inverse/regularise/increments.h"
#include "numerics/weight_choice.h"

enum { IM_FEWEST_INCREMENTS = 7 };

typedef struct {
    im_hazard_spline spline;
    double last_age; /* the oldest that an increment reaches */
    double *coefficients;
    double *covariance; /* of the coefficients, under the prior that the penalty implies */
    double *residual;   /* by increment: observed minus fitted */
    im_weight_choice choice;
} im_smooth_hazard;

/* `rough_noise` comes from noise_level.h, and only says where to start looking for the weight. */
im_status im_smooth_increments(const im_increments *increments, double rough_noise,
                               const im_inversion_options *options, im_pool *pool,
                               im_smooth_hazard *smooth, im_error *error);

/* The hazard and its 95% band, at an age up to the last. */
void im_smooth_hazard_at(const im_smooth_hazard *smooth, double age, double *value, double *lower,
                         double *upper);

#endif
