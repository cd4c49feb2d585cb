/* Warnings of the ways in which an estimate from densities can mislead. */
#ifndef IM_INVERSE_STRIP_DOUBTS_H
#define IM_INVERSE_STRIP_DOUBTS_H

#include "core/densities.h"
#include "inverse/strip/estimate.h"

/* Of missing cohorts, of a hazard that is unknown in places, and of noise that hides it. */
/* `missing` marks the ages that were not counted, and so are not empty. */
void im_doubt_hazard(im_grid grid, const im_estimate *estimate, const double *hazard,
                     const bool *missing, im_notes *notes);

/* Of a life table that ends while many are alive. */
void im_doubt_life_table(const im_life_table *table, int sex, im_notes *notes);

#endif
