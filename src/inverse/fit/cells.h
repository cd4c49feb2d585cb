/* Cohorts cut so finely that each cell lies in one source and one target, and the path of each
 * cell through the years of age. Both sexes share the cells. */
#ifndef IM_INVERSE_FIT_CELLS_H
#define IM_INVERSE_FIT_CELLS_H

#include "inverse/fit/ages.h"
#include "inverse/fit/grouping.h"
#include "numerics/dense.h"

/* The indices first, first + 1, ..., end - 1. */
typedef struct {
    size_t first, end;
} im_index_range;

typedef struct {
    size_t count;
    double *cohort, *width;          /* the middle, as an age at the first census */
    im_index_range *source, *target; /* the cells of each group */

    /* By cell and year of age. A row of the first two, times the hazards, is a cumulative hazard.
     * Outside a cell's `ages` all are 0, except that `before` is 1 below them. */
    im_dense before; /* from birth to the first census */
    im_dense during; /* from then, or from birth, to the second census */
    im_dense time;   /* the years spent at each age between the censuses */
    im_index_range *ages;

    /* What `during` gains at age 0 if infants die later in their year by one standard deviation. */
    double *infant_timing;
} im_cells;

im_status im_cells_init(im_cells *cells, im_pool *pool, const im_grouping *grouping,
                        im_error *error);

/* Each cell's cumulative hazard before the first census, for one sex's hazard. */
void im_cells_hazard_before(const im_cells *cells, const double *hazard, double *cumulative);

/* The transpose: adds, by age, the cells' rows of `before` times their weights. */
void im_cells_add_before(const im_cells *cells, const double *weight, double *by_age);

/* A cell's row of `during` or `time`, times values by age. */
static inline double im_cell_sum(const im_cells *cells, im_dense path, size_t cell,
                                 const double *values)
{
    const double *row = im_dense_row(path, cell);
    double sum = 0.0;
    for (size_t age = cells->ages[cell].first; age < cells->ages[cell].end; age++) {
        sum += row[age] * values[age];
    }
    return sum;
}

#endif
