#include "inverse/strip/missing.h"

#include "numerics/lagrange.h"

#include <math.h>

enum { NEIGHBOURS = 4, ONE_IN = 10 };

/* Ages over which a density, divided by `trend` if there is one, is smooth. */
typedef struct {
    const double *values, *trend;
    size_t count;
} piece;

/* The cubic through the logs of the nearest values, kept within the range of a factor of 2 around
 * them. Beside an empty age it is 0. */
static double fill_in(piece run, size_t at)
{
    double places[NEIGHBOURS];
    double logs[NEIGHBOURS];
    size_t found = 0;
    for (size_t turn = 2; found < NEIGHBOURS && turn / 2 < run.count; turn++) {
        const size_t i = turn % 2 == 0 ? at - turn / 2 : at + turn / 2; /* below 0 it wraps round */
        if (i >= run.count || isnan(run.values[i])) {
            continue;
        }
        if (found == 0 && run.values[i] == 0.0) {
            return 0.0;
        }
        places[found] = (double)i;
        logs[found] = log(run.values[i] / (run.trend != NULL ? run.trend[i] : 1.0));
        found += isfinite(logs[found]) ? 1 : 0;
    }
    double sum = 0.0;
    double least = NAN;
    double most = NAN;
    for (size_t k = 0; k < found; k++) {
        sum += im_lagrange_weight(places, found, k, (double)at) * logs[k];
        least = fmin(least, logs[k] - M_LN2);
        most = fmax(most, logs[k] + M_LN2);
    }
    return found > 0 ? exp(fmin(fmax(sum, least), most)) * (run.trend != NULL ? run.trend[at] : 1.0)
                     : NAN;
}

typedef struct {
    const im_densities *problem;
    im_pool *pool;
    im_notes *notes;
    im_error *error;
} filling;

static void fill_piece(piece run, double *filled)
{
    for (size_t i = 0; i < run.count; i++) {
        filled[i] = isnan(run.values[i]) ? fill_in(run, i) : run.values[i];
    }
}

static size_t count_missing(const double *values, size_t count, size_t *first)
{
    size_t missing = 0;
    for (size_t i = count; i-- > 0;) {
        missing += isnan(values[i]) ? 1 : 0;
        *first = isnan(values[i]) ? i : *first;
    }
    return missing;
}

/* `initial` is NULL for the history. A census may jump at age T, and beyond that it follows the
 * first census. */
static im_status fill_table(const filling *job, const char *group, int sex, size_t rows,
                            const double *initial, double **table)
{
    const im_grid grid = job->problem->grid;
    size_t first = 0;
    const size_t missing = *table != NULL ? count_missing(*table, rows * grid.ages, &first) : 0;
    if (missing == 0) {
        return IM_OK;
    }
    im_notes_add(job->notes, IM_WARNING,
                 "/%s/%s lacks %zu value%s, the first at age %g; such cohorts are skipped, and the "
                 "band is wider there",
                 group, im_sex_name(sex), missing, missing > 1 ? "s" : "",
                 im_grid_age(grid, first % grid.ages));
    double *filled = im_pool_doubles(job->pool, rows * grid.ages);
    if (filled == NULL) {
        return im_fail_memory(job->error);
    }
    const size_t interval = job->problem->interval;
    const size_t born = initial != NULL && interval < grid.ages ? interval : grid.ages;
    for (size_t at = 0; at < rows * grid.ages; at += grid.ages) {
        const size_t in_row = count_missing(*table + at, grid.ages, &first);
        if (in_row * ONE_IN > grid.ages) {
            return im_fail(job->error, IM_BAD_INPUT,
                           "/%s/%s: %zu of the %zu ages are missing, from age %g on; "
                           "--skip-missing takes at most a tenth",
                           group, im_sex_name(sex), in_row, grid.ages, im_grid_age(grid, first));
        }
        fill_piece((piece){*table + at, NULL, born}, filled + at);
        if (born < grid.ages) {
            fill_piece((piece){*table + at + born, initial + at, grid.ages - born},
                       filled + at + born);
        }
        if (count_missing(filled + at, grid.ages, &first) > 0) {
            return im_fail(job->error, IM_BAD_INPUT,
                           "/%s/%s: the value at age %g is missing, and so are all the others on "
                           "that side of age T",
                           group, im_sex_name(sex), im_grid_age(grid, first));
        }
    }
    *table = filled;
    return IM_OK;
}

im_status im_fill_missing(im_densities *problem, im_pool *pool, im_notes *notes, im_error *error)
{
    const filling job = {problem, pool, notes, error};
    const size_t rows = im_populations(problem);
    im_status status = IM_OK;
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        status = fill_table(&job, "history", sex, rows * im_history_rows(problem), NULL,
                            &problem->history[sex]);
        if (status == IM_OK && problem->census[sex] != NULL) {
            status = fill_table(&job, "census", sex, rows, im_initial_density(problem, sex),
                                &problem->census[sex]);
        }
    }
    return status;
}

bool im_was_filled(const im_densities *filled, const im_densities *given)
{
    bool any = false;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        any = any || filled->census[sex] != given->census[sex] ||
              filled->history[sex] != given->history[sex];
    }
    return any;
}

bool im_cohort_is_missing(const im_densities *problem, int sex, size_t age)
{
    return isnan(problem->census[sex][age]) ||
           (age >= problem->interval &&
            isnan(im_initial_density(problem, sex)[age - problem->interval]));
}
