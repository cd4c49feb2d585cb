/* The grid. Age and time share one step h, so a cohort moves from node to node. */
#ifndef IM_CORE_GRID_H
#define IM_CORE_GRID_H

#include "core/error.h"

typedef struct {
    double step; /* h, in years */
    size_t ages; /* nodes 0, h, 2h, ... */
} im_grid;

/* Consecutive nodes of the grid. */
typedef struct {
    size_t first, count;
} im_run;

static inline double im_grid_age(im_grid grid, size_t node)
{
    return (double)node * grid.step;
}

/* Whether a span of years is a whole number of steps, up to rounding; and if so, how many. */
bool im_whole_steps(double years, double step, size_t *steps);

/* The largest step, no larger than `step`, that divides both spans; NaN if it would be absurdly
 * small. */
double im_common_step(double first, double second, double step);

/* Keeps every few rows and columns of a table, in place. `values` may be NULL. */
void im_coarsen_table(double *values, size_t rows, size_t row_stride, size_t columns,
                      size_t stride);

#endif
