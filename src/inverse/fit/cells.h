/* Cohorts cut so finely that each cell lies in one source and one target, and the path of each
 * cell through the years of age. Both sexes share the cells. */
#ifndef IM_INVERSE_FIT_CELLS_H
#define IM_INVERSE_FIT_CELLS_H

#include "inverse/fit/ages.h"
#include "inverse/fit/grouping.h"
#include "numerics/dense.h"

/* The cells first, first + 1, ..., end - 1. */
typedef struct {
    size_t first, end;
} im_cell_range;

typedef struct {
    size_t count;
    double *cohort, *width;         /* the middle, as an age at the first census */
    im_cell_range *source, *target; /* the cells of each group */

    /* By cell and year of age. A row of the first two, times the hazards, is a cumulative hazard.
     */
    im_dense before; /* from birth to the first census */
    im_dense during; /* from then, or from birth, to the second census */
    im_dense time;   /* the years spent at each age between the censuses */

    /* What `during` gains at age 0 if infants die later in their year by one standard deviation. */
    double *infant_timing;
} im_cells;

im_status im_cells_init(im_cells *cells, im_pool *pool, const im_grouping *grouping,
                        im_error *error);

#endif
