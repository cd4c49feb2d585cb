#include "model/two_sex/hazard_steps.h"

#include <math.h>

/* A step is at least so many times the roughness around it, and so large, per year. */
static const double CONTRAST = 10.0;
static const double SMALLEST = 1e-6;
/* One this near a node, in steps, is at the node. */
static const double NEAR = 0.03;

/* How much more the hazard adds to L in the cell after a node than in the cell before. */
static double bend_at(const double *cumulative, size_t node)
{
    return cumulative[node + 1] - 2.0 * cumulative[node] + cumulative[node - 1];
}

static double roughness_around(im_grid grid, const double *cumulative, size_t cell)
{
    double sum = 0.0;
    for (size_t away = 1; away <= 2; away++) {
        if (cell > away + 1) {
            sum += fabs(bend_at(cumulative, cell - away) - bend_at(cumulative, cell - away - 1));
        }
        if (cell + away + 3 < grid.ages) {
            sum +=
                fabs(bend_at(cumulative, cell + away + 2) - bend_at(cumulative, cell + away + 1));
        }
    }
    return sum;
}

/* A step inside a cell shares its bend between the cell's two nodes, the nearer taking more. */
void im_find_hazard_steps(im_grid grid, const double *cumulative, im_cell_breaks *steps)
{
    steps->count = 0;
    for (size_t cell = 2; cell + 4 < grid.ages && steps->count < IM_MOST_HAZARD_STEPS; cell++) {
        const double at_start = bend_at(cumulative, cell) - bend_at(cumulative, cell - 1);
        const double at_end = bend_at(cumulative, cell + 1) - bend_at(cumulative, cell + 2);
        const double size = fabs(at_start + at_end);
        const double share = at_end / (at_start + at_end);
        if (size > SMALLEST * grid.step && share > -NEAR && share < 1.0 + NEAR &&
            size > CONTRAST * roughness_around(grid, cumulative, cell)) {
            steps->at[steps->count++] =
                share < NEAR ? (im_cell_break){(ptrdiff_t)cell - 1, 1.0}
                             : (im_cell_break){(ptrdiff_t)cell, share > 1.0 - NEAR ? 1.0 : share};
            cell++;
        }
    }
}
