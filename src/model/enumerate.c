#include "model/enumerate.h"

#include "model/death_rates.h"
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

static void count(const im_renewal *run, const im_counted *lines, size_t rows, double scale,
                  double *const densities[IM_SEXES])
{
    for (size_t k = 0; k < rows; k++) {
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
        const size_t patch = census->densities.patches > 0 ? lines[k].patch : 0;
        cblas_daxpy((int)times, scale, run->births + k * times, 1,
                    census->densities.births[lines[k].sex] + patch * times, 1);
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

double im_population_scale(const im_renewal *run, double population)
{
    const double present = im_renewal_total(run, (im_run){0, run->state_count});
    return population > 0.0 && present > 0.0 ? population / present : 1.0;
}

/* Who is counted in a row of the census. */
typedef struct {
    size_t count;
    const im_counted *rows;
    im_death_rates deaths[IM_SEXES]; /* for counts only, by row */
    im_counted sexes[IM_SEXES];
} enumeration;

/* The sexes in full. Patches have one, and it has every state. */
static void close_population(const im_renewal *run, const im_counted *lines, im_census *census,
                             enumeration *counted)
{
    const bool has_patches = census->densities.patches > 0;
    counted->count = has_patches ? 1 : run->lines;
    counted->rows = counted->sexes;
    for (size_t k = 0; k < counted->count; k++) {
        counted->sexes[k] =
            (im_counted){.sex = lines[k].sex,
                         .states = has_patches ? (im_run){0, run->state_count} : lines[k].states};
        im_death_rates_init(&counted->deaths[k], run, counted->sexes[k].states, &census->pool);
    }
    if (has_patches) {
        im_notes_add(&census->notes, IM_REMARK,
                     "the counts are of natives and migrants in all patches together");
    }
    census->densities.patches = 0;
}

static im_status run_to_census(im_renewal *run, enumeration *counted, const im_census *census,
                               im_error *error)
{
    im_status status = IM_OK;
    while (status == IM_OK && run->time < run->interval) {
        status = im_renewal_step(run, error);
        for (size_t k = 0; k < counted->count; k++) {
            accumulate_losses(run->grid, &counted->rows[k], &census->densities);
            if (census->kind == IM_COUNTS) {
                im_death_rates_add_step(&counted->deaths[k], run);
            }
        }
    }
    return status;
}

im_status im_enumerate(im_renewal *run, const im_counted *lines, double population,
                       im_census *census, im_error *error)
{
    im_densities *densities = &census->densities;
    densities->all_females = true;
    enumeration counted = {.count = run->lines, .rows = lines};
    if (census->kind == IM_COUNTS) {
        close_population(run, lines, census, &counted);
    }
    for (size_t k = 0; k < counted.count; k++) {
        allocate(run, &counted.rows[k], census);
    }
    const double scale = im_population_scale(run, population);
    im_status status = census->pool.failed ? im_fail_memory(error) : im_renewal_start(run, error);
    if (status != IM_OK) {
        return status;
    }
    count(run, counted.rows, counted.count, scale, densities->history);
    status = run_to_census(run, &counted, census, error);
    count(run, counted.rows, counted.count, scale, densities->census);
    for (size_t k = 0; census->kind == IM_COUNTS && k < counted.count; k++) {
        im_death_rates_at_nodes(&counted.deaths[k], run->grid,
                                census->truth.hazard[counted.rows[k].sex]);
    }
    record_series(run, lines, scale, census);
    im_tabulate_states(run, scale, &census->state, &census->notes);
    return status;
}
