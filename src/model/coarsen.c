#include "model/coarsen.h"

#include "model/two_sex/coarsen.h"

static size_t thinned(size_t nodes, size_t stride)
{
    return (nodes - 1) / stride + 1;
}

void im_coarsen_census(im_census *census, double *const cumulative[IM_SEXES], size_t stride)
{
    im_densities *densities = &census->densities;
    const size_t ages = densities->grid.ages;
    const size_t rows = im_populations(densities);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_coarsen_table(densities->census[sex], rows, 1, ages, stride);
        im_coarsen_table(densities->history[sex], rows * im_history_rows(densities),
                         densities->model != NULL ? stride : 1, ages, stride);
        im_coarsen_table(densities->crowding[sex], rows, 1, ages, stride);
        im_coarsen_table(densities->excess[sex], rows, 1, ages, stride);
        im_coarsen_table(densities->births[sex], rows, 1, densities->interval + 1, stride);
        im_coarsen_table(census->truth.hazard[sex], rows, 1, ages, stride);
        im_coarsen_table(cumulative[sex], rows, 1, ages, stride);
    }
    im_coarsen_table(densities->emigration, rows, 1, ages, stride);
    im_coarsen_table(census->truth.pregnant, 1, 1, ages, stride);
    densities->grid = (im_grid){densities->grid.step * (double)stride, thinned(ages, stride)};
    densities->interval /= stride;
    census->truth.grid = densities->grid;
    if (densities->model != NULL) {
        im_two_sex_coarsen(densities->model, stride, densities->grid.ages, &census->pool);
    }
}
