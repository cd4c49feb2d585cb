/* The paper's method, --method strip. Errors give the cause but not the file. On counts by single
 * years of age it is im_strip_counts: eq. (40) for both sexes. */
#ifndef IM_INVERSE_STRIP_STRIP_H
#define IM_INVERSE_STRIP_STRIP_H

#include "inverse/methods.h"
#include "inverse/strip/projection.h"

/* `start` is the first guess of the hazard, at the nodes. With a `projection`, the problem's births
 * and losses are those that it computes; it is NULL otherwise. For a census of patches, "mu/female"
 * is patch by age. */
im_status im_strip_densities(const im_densities *problem, const im_forward_model *projection,
                             const double *start, const im_options *options, im_result *result,
                             im_error *error);

#endif
