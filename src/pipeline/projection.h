/* One run of a census's laws, at an iterate of its inversion. */
#ifndef IM_PIPELINE_PROJECTION_H
#define IM_PIPELINE_PROJECTION_H

#include "core/densities.h"

/* As the `run` of inverse/strip/projection.h; all the losses go into the excess of `series`.
 * `cut_off` tells whether a rate was negative at the iterate's population, and taken as zero. */
im_status im_run_laws(double *const cumulative[IM_SEXES], size_t refine, const im_densities *series,
                      bool *cut_off, im_error *error);

#endif
