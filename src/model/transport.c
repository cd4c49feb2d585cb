#include "model/transport.h"

#include "numerics/quadrature.h"

#include <math.h>

double im_survival(im_grid grid, const double *cumulative, size_t from, size_t to)
{
    if (from == to) {
        return 1.0;
    }
    return to >= grid.ages || isinf(cumulative[to]) ? 0.0 : exp(cumulative[from] - cumulative[to]);
}

void im_cumulative_hazard(im_grid grid, const double *hazard, double *cumulative)
{
    size_t finite = 0;
    while (finite < grid.ages && isfinite(hazard[finite])) {
        finite++;
    }
    im_cumulative_integral(hazard, finite, grid.step, cumulative);
    for (size_t i = finite; i < grid.ages; i++) {
        cumulative[i] = INFINITY;
    }
}

void im_transport(im_grid grid, const double *cumulative, const double *initial,
                  const double *births, size_t interval, double *density)
{
    for (size_t age = 0; age < grid.ages; age++) {
        const size_t entry_age = age >= interval ? age - interval : 0;
        density[age] = im_entry_size(initial, births, interval, age) *
                       im_survival(grid, cumulative, entry_age, age);
    }
}
