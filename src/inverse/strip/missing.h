/* Values that a census of densities lacks. The model is run on values filled in from their
 * neighbours, and then imputed (smoothed.h), but the hazard is fitted without those cohorts. */
#ifndef IM_INVERSE_STRIP_MISSING_H
#define IM_INVERSE_STRIP_MISSING_H

#include "core/densities.h"
#include "core/notes.h"

/* Gives the problem filled copies of the arrays that hold NaN, and says where they do. */
im_status im_fill_missing(im_densities *problem, im_pool *pool, im_notes *notes, im_error *error);

bool im_was_filled(const im_densities *filled, const im_densities *given);

/* Of one population, as it was given: whether the cohort of an age at the census was not counted at
 * one of the two dates. */
bool im_cohort_is_missing(const im_densities *problem, int sex, size_t age);

#endif
