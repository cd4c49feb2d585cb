/* A model that the strip method runs at each iterate, for the births and the losses that a census
 * does not give. */
#ifndef IM_INVERSE_STRIP_PROJECTION_H
#define IM_INVERSE_STRIP_PROJECTION_H

#include "core/densities.h"

#include <invmort/common.h>

typedef struct {
    void *model;
    /* Runs the model from its initial state to T, and writes its births, crowding and emigration
     * into the arrays of `series`, which is the problem being solved. `cumulative` is L by sex,
     * with a row for each patch. It may be infinite at the last age, and need not rise. With
     * `refine` above 1 the model takes that many steps for each of the census's, which shows the
     * error due to the step. IM_NUMERICAL_ERROR means that the model overflows at this iterate. */
    im_status (*run)(void *model, double *const cumulative[IM_SEXES], size_t refine,
                     const im_densities *series, im_error *error);
} im_forward_model;

#endif
