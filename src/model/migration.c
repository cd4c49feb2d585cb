/* Rogers & Castro, Model Migration Schedules (1981). */
#include "model/migration.h"

#include "numerics/adaptive.h"
#include "numerics/quadrature.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

/* Children who move with their parents, a labour peak whose top is near 23, and a constant. */
static double model_schedule(double age, void *unused)
{
    (void)unused;
    return 0.02 * exp(-0.1 * age) + 0.06 * exp(-0.1 * (age - 20.0) - exp(-0.4 * (age - 20.0))) +
           0.003;
}

double *im_cumulative_migration(const im_densities *problem, double crude_rate, im_pool *pool)
{
    const im_grid grid = problem->grid;
    double *cumulative = im_pool_doubles(pool, grid.ages);
    double *people = im_pool_doubles(pool, grid.ages);
    double *migrants = im_pool_doubles(pool, grid.ages);
    if (pool->failed) {
        return NULL;
    }
    for (size_t i = 0; i < grid.ages; i++) {
        const double age = im_grid_age(grid, i);
        people[i] =
            im_initial_density(problem, IM_MALE)[i] + im_initial_density(problem, IM_FEMALE)[i];
        migrants[i] = people[i] * model_schedule(age, NULL);
        if (i > 0) {
            cumulative[i] = cumulative[i - 1] +
                            im_adaptive_integral(model_schedule, NULL, age - grid.step, age);
        }
    }
    const double wanted = crude_rate * im_integral(people, grid.ages, grid.step);
    const double unscaled = im_integral(migrants, grid.ages, grid.step);
    cblas_dscal((int)grid.ages, unscaled > 0.0 ? wanted / unscaled : 0.0, cumulative, 1);
    return cumulative;
}
