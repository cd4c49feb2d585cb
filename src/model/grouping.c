/* People are first counted in cells of one step. A cell's cohort fills exactly one cell at T, so
 * chance can act on it; the cells are then summed into groups, by the ages that people report. */
#include "model/grouping.h"

#include "model/misreporting.h"
#include "model/noise.h"
#include "model/transport.h"
#include "numerics/quadrature.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double USUAL_OPEN_AGE = 100.0;

/* The groups' lower bounds; the last group is open. */
typedef struct {
    size_t count;
    double *lower;
} groups;

/* "5" is a width, "abridged" is 0, 1, 5, 10, ..., and "0,1,5,15" lists the bounds. */
static im_status parse_groups(const im_simulation_options *options, im_grid grid, groups *bounds,
                              im_error *error)
{
    const double limit = im_grid_age(grid, grid.ages - 1);
    const double open_age = isnan(options->open_age) ? USUAL_OPEN_AGE : options->open_age;
    const bool abridged = strcmp(options->groups, "abridged") == 0;
    const bool listed = strchr(options->groups, ',') != NULL;
    char *rest = NULL;
    const double number = strtod(options->groups, &rest);
    const double width = abridged ? 5.0 : number;
    bool valid = abridged ||
                 (listed ? number >= 0.0 && number < limit : *rest == '\0' && width >= grid.step);
    double lower = listed ? number : 0.0;
    while (valid && bounds->count < grid.ages) {
        bounds->lower[bounds->count++] = lower;
        if (listed && *rest == ',') {
            const double next = strtod(rest + 1, &rest);
            valid = next > lower && next < limit;
            lower = next;
        } else if (listed) {
            valid = *rest == '\0';
            break;
        } else {
            lower = abridged && lower == 0.0 ? 1.0 : width * (double)(bounds->count - abridged);
            if (lower > open_age + 1e-9 || lower >= limit - 1e-9) {
                break;
            }
        }
    }
    if (!valid || bounds->count < 2) {
        return im_fail(
            error, IM_BAD_INPUT,
            "groups \"%s\" must be a width of at least one step, \"abridged\", or rising "
            "lower bounds such as 0,1,5,15, and give two groups below age %g",
            options->groups, limit);
    }
    return IM_OK;
}

/* Integrates a smooth piece over each of its cells. Where it falls steeply to zero the polynomial
 * may dip below; the trapezium rule stands in there. */
static void integrate_cells(const double *values, size_t count, double step, double *cells)
{
    for (size_t i = 0; i + 1 < count; i++) {
        const double integral = im_cell_integral(values, count, step, i);
        cells[i] = integral >= 0.0 ? integral : step * (values[i] + values[i + 1]) / 2.0;
    }
}

/* The same for the ages from `first` to below `end` of a sex that may have its own limit, at which
 * the density drops to zero. The cell that holds the limit takes the line through the last nodes.
 */
static void integrate_ages(const im_densities *everyone, int sex, const double *density,
                           size_t first, size_t end, double *cells)
{
    const double step = everyone->grid.step;
    const size_t living = im_living_ages(everyone->grid, everyone->age_limit[sex]);
    memset(cells + first, 0, (end - 1 - first) * sizeof *cells);
    if (first >= living) {
        return;
    }
    integrate_cells(density + first, (living < end ? living : end) - first, step, cells + first);
    if (living < end) {
        const size_t last = living - 1;
        const double share = everyone->age_limit[sex] / step - (double)last;
        const double slope = last > first ? density[last] - density[last - 1] : 0.0;
        cells[last] = share * step * fmax(0.0, density[last] + slope * share / 2.0);
    }
}

static im_bins sum_cells(const double *cells, size_t count, double step, im_census_errors errors,
                         groups bounds, double end, im_pool *pool)
{
    double *younger = im_pool_doubles(pool, count + 1);
    if (younger == NULL) {
        return (im_bins){0};
    }
    for (size_t i = 0; i < count; i++) {
        younger[i + 1] = younger[i] + cells[i];
    }
    const im_age_distribution people = {count, step, cells, younger};
    im_bins bins = {.count = bounds.count,
                    .bin = im_pool_alloc(pool, bounds.count, sizeof(im_bin))};
    for (size_t i = 0; bins.bin != NULL && i < bounds.count; i++) {
        const double lower = bounds.lower[i];
        const double upper = i + 1 < bounds.count ? bounds.lower[i + 1] : end;
        const double amount =
            im_reported_below(&people, &errors, upper) - im_reported_below(&people, &errors, lower);
        bins.bin[i] = (im_bin){lower, upper, fmax(0.0, amount)};
    }
    return bins;
}

/* By year since the first census. */
static im_bins sum_births(const double *cells, const im_densities *everyone, double date,
                          im_pool *pool)
{
    const double interval = im_grid_age(everyone->grid, everyone->interval);
    groups years = {.count = (size_t)ceil(interval - 1e-9)};
    years.lower = im_pool_doubles(pool, years.count);
    if (years.lower == NULL) {
        return (im_bins){0};
    }
    for (size_t i = 0; i < years.count; i++) {
        years.lower[i] = (double)i;
    }
    im_bins bins = sum_cells(cells, everyone->interval, everyone->grid.step, (im_census_errors){0},
                             years, interval, pool);
    for (size_t i = 0; bins.bin != NULL && i < bins.count; i++) {
        bins.bin[i].lower += date;
        bins.bin[i].upper += date;
    }
    return bins;
}

typedef struct {
    double *first, *born, *second; /* cells of age at t = 0, of time, and of age at T */
    double *density;
} cell_counts;

/* The share that is left at T of the cohort born at t = 0. A companion model loses more people than
 * L says, so there it is the share of the nearest cohort that has any. */
static double first_survival(const im_densities *everyone, int sex, const double *cumulative)
{
    const size_t interval = everyone->interval;
    if (everyone->kind == IM_TWO_SEX) {
        return im_survival(everyone->grid, cumulative, 0, interval);
    }
    const double older = everyone->census[sex][interval] / everyone->history[sex][0];
    const double younger = everyone->census[sex][interval - 1] / everyone->births[sex][1];
    return isfinite(older) ? older : isfinite(younger) ? younger : 0.0;
}

static void count_cells(const im_densities *everyone, int sex, const double *cumulative,
                        const cell_counts *cells)
{
    const im_grid grid = everyone->grid;
    const size_t interval = everyone->interval;
    const double *births = everyone->births[sex];
    integrate_ages(everyone, sex, everyone->history[sex], 0, grid.ages, cells->first);
    integrate_cells(births, interval + 1, grid.step, cells->born);
    if (everyone->kind == IM_TWO_SEX) {
        im_transport(grid, cumulative, everyone->history[sex], births, interval, cells->density);
    } else {
        memcpy(cells->density, everyone->census[sex], grid.ages * sizeof *cells->density);
    }
    if (interval < grid.ages) { /* the two sides of a = T are integrated apart */
        integrate_ages(everyone, sex, cells->density, interval, grid.ages, cells->second);
        cells->density[interval] = births[0] * first_survival(everyone, sex, cumulative);
    }
    integrate_ages(everyone, sex, cells->density, 0,
                   interval < grid.ages ? interval + 1 : grid.ages, cells->second);
}

/* The factor by which migration has multiplied the cohort that is in a cell at T. */
static double migration_factor(const double *migration, size_t interval, size_t cell)
{
    if (migration == NULL) {
        return 1.0;
    }
    const double at_entry =
        cell < interval ? 0.0 : migration[cell - interval] + migration[cell - interval + 1];
    return exp((migration[cell] + migration[cell + 1] - at_entry) / 2.0);
}

/* Chance decides who dies, not who moves: a cohort is drawn as if its migrants had moved at once.
 */
static void draw_cells(const im_densities *everyone, const double *migration,
                       const cell_counts *cells, gsl_rng *random)
{
    const size_t interval = everyone->interval;
    for (size_t i = 0; i + 1 < everyone->grid.ages; i++) {
        const double cohort =
            migration_factor(migration, interval, i) *
            (i < interval ? cells->born[interval - 1 - i] : cells->first[i - interval]);
        cells->second[i] = im_draw_survivors(random, cells->second[i], cells->second[i] / cohort);
    }
}

im_status im_count_in_groups(const im_densities *everyone, double *const cumulative[IM_SEXES],
                             const double *migration, const im_simulation_options *options,
                             gsl_rng *random, im_pool *pool, im_counts *counts, im_error *error)
{
    const im_grid grid = everyone->grid;
    const cell_counts cells = {im_pool_doubles(pool, grid.ages),
                               im_pool_doubles(pool, everyone->interval),
                               im_pool_doubles(pool, grid.ages), im_pool_doubles(pool, grid.ages)};
    groups bounds = {.lower = im_pool_doubles(pool, grid.ages)};
    const im_status status =
        pool->failed ? im_fail_memory(error) : parse_groups(options, grid, &bounds, error);
    if (status != IM_OK) {
        return status;
    }
    *counts =
        (im_counts){.date = {options->date, options->date + im_grid_age(grid, everyone->interval)}};
    const bool binomial = options->noise.choice == IM_NOISE_BINOMIAL;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (everyone->history[sex] == NULL) {
            continue;
        }
        count_cells(everyone, sex, cumulative[sex], &cells);
        if (binomial) {
            draw_cells(everyone, migration, &cells, random);
        }
        im_bins *second = &counts->population[IM_SECOND][sex];
        counts->population[IM_FIRST][sex] =
            sum_cells(cells.first, grid.ages - 1, grid.step, im_errors_of_census(options, IM_FIRST),
                      bounds, INFINITY, pool);
        *second = sum_cells(cells.second, grid.ages - 1, grid.step,
                            im_errors_of_census(options, IM_SECOND), bounds, INFINITY, pool);
        for (size_t i = 0; !binomial && !pool->failed && i < second->count; i++) {
            im_add_relative_noise(random, options->noise.number, &second->bin[i].value, 1);
        }
        if (options->birth_series) {
            counts->births[sex] = sum_births(cells.born, everyone, options->date, pool);
        }
    }
    return pool->failed ? im_fail_memory(error) : IM_OK;
}
