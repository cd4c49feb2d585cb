#include "core/densities.h"

size_t im_counted_ages(const double *density, size_t ages)
{
    while (ages > 0 && density[ages - 1] == 0.0) {
        ages--;
    }
    return ages;
}

size_t im_age_limit(const im_densities *densities, int sex, size_t patch)
{
    const size_t ages = densities->grid.ages;
    if (densities->census[sex] == NULL) {
        size_t finite = 0;
        while (finite < ages && isfinite(densities->known[sex][finite])) {
            finite++;
        }
        return finite;
    }
    const size_t first = im_counted_ages(im_initial_density(densities, sex) + patch * ages, ages);
    const size_t second = im_counted_ages(densities->census[sex] + patch * ages, ages);
    const size_t empty = first > second ? first : second;
    if (first > 0 && empty < ages && first + densities->interval > empty) {
        return empty;
    }
    return second < ages ? ages - 1 : ages;
}

double im_lifespan(const im_densities *densities, int sex)
{
    const im_grid grid = densities->grid;
    const size_t limit = im_age_limit(densities, sex, 0);
    const double given = densities->model != NULL ? densities->model->age_limit[sex] : 0.0;
    if (limit < grid.ages && im_living_ages(grid, given) == limit) {
        return given;
    }
    return im_grid_age(grid, limit < grid.ages ? limit : grid.ages - 1);
}
