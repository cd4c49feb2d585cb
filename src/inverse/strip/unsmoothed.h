/* Busoni & Prati (2009), eq. (40) as it stands: L summed over the strips, and its differences. */
#ifndef IM_INVERSE_STRIP_UNSMOOTHED_H
#define IM_INVERSE_STRIP_UNSMOOTHED_H

#include "core/grid.h"
#include "inverse/strip/estimate.h"
#include "inverse/strip/recovery.h"

typedef struct {
    im_grid grid;
    size_t strip;          /* T, in steps */
    im_increments bridged; /* the missing cohorts, as a smooth fit of the others predicts them */
    im_curves curves;
    double *variance; /* of L */
    double *work;
} im_unsmoothed;

/* Sums L, across the cohorts that are marked as missing. If the estimate's breaks are sought, adds
 * those that L shows. */
im_status im_unsmoothed_sum(im_unsmoothed *raw, im_grid grid, const bool *missing,
                            im_estimate *estimate, im_pool *pool, im_error *error);

/* Fills the curves, at the breaks that the estimate has by now. */
void im_unsmoothed_differentiate(const im_unsmoothed *raw, const im_estimate *estimate,
                                 double noise);

#endif
