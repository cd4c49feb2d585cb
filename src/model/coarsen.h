/* Taking every few nodes of a simulation, so that a census does not share the errors of the grid on
 * which it will be inverted. */
#ifndef IM_MODEL_COARSEN_H
#define IM_MODEL_COARSEN_H

#include "core/census.h"

/* Keeps every `stride`-th node of the densities, the truth and L, in place. The stride divides the
 * gestation and the interval. */
void im_coarsen_census(im_census *census, double *const cumulative[IM_SEXES], size_t stride);

#endif
