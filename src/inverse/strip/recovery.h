/* From one sex's increments on the grid to its hazard, band and life table. */
#ifndef IM_INVERSE_STRIP_RECOVERY_H
#define IM_INVERSE_STRIP_RECOVERY_H

#include "core/densities.h"
#include "core/options/inversion.h"
#include "core/result.h"

/* `values` are the increments by age (strips.h), NaN where a cohort has none. */
im_status im_recover_hazard(const im_densities *problem, int sex, const double *values,
                            const im_inversion_options *options, im_pool *pool, im_result *result,
                            im_error *error);

#endif
