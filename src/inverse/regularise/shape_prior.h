/* What a hazard is taken to look like before the census is seen: the penalties of its spline. */
#ifndef IM_INVERSE_REGULARISE_SHAPE_PRIOR_H
#define IM_INVERSE_REGULARISE_SHAPE_PRIOR_H

#include "inverse/regularise/hazard_spline.h"
#include "numerics/stiffness.h"

/* Fills both penalties of the problem, and the stiffness without any shift. `coefficients` need
 * only give the hazard's size at the breaks. */
im_status im_shape_prior(const im_hazard_spline *spline, const im_increments *increments,
                         const im_hazard_breaks *breaks, const double *coefficients,
                         im_penalised_problem *problem, im_stiffness *stiffness, im_pool *pool,
                         im_error *error);

#endif
