/* A penalty that adapts along the curve.
 *
 * One weight for the whole of a curve that is smooth in most places and sharp in a few is chosen by
 * the smooth parts, and flattens the sharp ones. */
#ifndef IM_NUMERICS_STIFFNESS_H
#define IM_NUMERICS_STIFFNESS_H

#include "numerics/weight_choice.h"

/* Given an even stiffness, relaxes it where the data show the curve to be rougher than on average,
 * and tightens it where smoother. Improves the coefficients and the request's guess on the way.
 * The outcome does not depend on the request's criterion or weight. */
im_status im_adapt_stiffness(im_penalised_solver *solver, im_weight_request *request,
                             double *coefficients, im_pool *pool, im_error *error);

#endif
