#include "model/enumerate.h"

#include "model/tabulate.h"

#include <gsl/gsl_cblas.h>
#include <string.h>

static void allocate(const im_renewal *run, const im_counted *line, im_census *census)
{
    im_densities *densities = &census->densities;
    im_pool *pool = &census->pool;
    const size_t rows = im_populations(densities);
    const size_t values = rows * run->grid.ages;
    const int sex = line->sex;
    if (densities->census[sex] == NULL) {
        densities->census[sex] = im_pool_doubles(pool, values);
        densities->history[sex] = im_pool_doubles(pool, values);
        densities->births[sex] = im_pool_doubles(pool, rows * (run->interval + 1));
    }
    if (line->crowding != NULL && densities->crowding[sex] == NULL) {
        densities->crowding[sex] = im_pool_doubles(pool, values);
    }
    if (line->move_count > 0 && densities->emigration == NULL) {
        densities->emigration = im_pool_doubles(pool, values);
    }
}

/* Moves each cohort's integrals of the known rates on by the step just taken. */
static void accumulate_losses(im_grid grid, const im_counted *line, const im_densities *densities)
{
    const size_t row = line->patch * grid.ages;
    for (size_t age = grid.ages - 1; age-- > 0;) {
        if (line->crowding != NULL) {
            double *loss = densities->crowding[line->sex] + row + age;
            loss[1] = loss[0] + grid.step * im_rate_at(line->crowding, age, 0, 0);
        }
        for (size_t m = 0; m < line->move_count; m++) {
            double *loss = densities->emigration + row + age;
            loss[1] = loss[m > 0] + grid.step * im_rate_at(line->moves[m].rate, age, 0, 0);
        }
    }
}

static void count(const im_renewal *run, const im_counted *lines, double scale,
                  double *const densities[IM_SEXES])
{
    for (size_t k = 0; k < run->lines; k++) {
        double *density = densities[lines[k].sex] + lines[k].patch * run->grid.ages;
        im_renewal_profile(run, lines[k].states, density);
        cblas_dscal((int)run->grid.ages, scale, density, 1);
    }
}

static void record_series(const im_renewal *run, const im_counted *lines, double scale,
                          im_census *census)
{
    const size_t times = run->interval + 1;
    for (size_t k = 0; k < run->lines; k++) {
        cblas_daxpy((int)times, scale, run->births + k * times, 1,
                    census->densities.births[lines[k].sex] + lines[k].patch * times, 1);
    }
    double *population = im_pool_doubles(&census->pool, times * run->groups);
    if (population != NULL) {
        cblas_daxpy((int)(times * run->groups), scale, run->population, 1, population, 1);
    }
    im_record_axis(&census->state, 0.0, run->grid.step, times, "years", "state/time");
    im_record_array(&census->state, population,
                    im_matrix(times, "state/time", run->groups, NULL, "persons"),
                    "state/population");
}

im_status im_enumerate(im_renewal *run, const im_counted *lines, double population,
                       im_census *census, im_error *error)
{
    im_densities *densities = &census->densities;
    densities->all_females = true;
    for (size_t k = 0; k < run->lines; k++) {
        allocate(run, &lines[k], census);
    }
    im_status status = census->pool.failed ? im_fail_memory(error) : im_renewal_start(run, error);
    if (status != IM_OK) {
        return status;
    }
    const double present = cblas_dasum((int)run->groups, run->population, 1);
    const double scale = population > 0.0 && present > 0.0 ? population / present : 1.0;
    count(run, lines, scale, densities->history);
    while (status == IM_OK && run->time < run->interval) {
        status = im_renewal_step(run, error);
        for (size_t k = 0; k < run->lines; k++) {
            accumulate_losses(run->grid, &lines[k], densities);
        }
    }
    count(run, lines, scale, densities->census);
    record_series(run, lines, scale, census);
    im_tabulate_states(run, scale, &census->state, &census->notes);
    return status;
}
