#include "inverse/strip/accuracy.h"

#include "inverse/strip/step_error.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

/* An error is relative to a hazard of at least that which kills this share in a lifespan. */
static const double FEW_DEATHS = 0.01;

static void store_misfit(const double *misfit, size_t ages, const char *sex, im_record *record)
{
    double worst = 0.0;
    for (size_t i = 0; i < ages; i++) {
        worst = fmax(worst, fabs(misfit[i]));
    }
    im_record_array(record, misfit, im_vector(ages, "age", "1"), "diagnostics/%s/projection_error",
                    sex);
    im_record_number(record, worst, "1", "diagnostics/%s/worst_projection_error", sex);
}

void im_store_accuracy(const im_solution *solution, size_t row, im_pool *pool, im_record *record,
                       im_coarseness *coarseness)
{
    const im_grid grid = solution->scheme.problem->grid;
    const char *sex = im_sex_name(im_sex_of_row(&solution->scheme, row));
    double *work = im_pool_doubles(pool, grid.ages);
    double *size = im_pool_doubles(pool, grid.ages);
    if (pool->failed || record->pool.failed) {
        return;
    }
    const im_entry *freedom = im_record_find(record, "diagnostics/%s/degrees_of_freedom", sex);
    const double *mu = im_record_find(record, "mu/%s", sex)->values;
    const double *upper = im_record_find(record, "mu/%s_upper", sex)->values;
    const size_t window =
        freedom != NULL ? (size_t)fmax(1.0, (double)grid.ages / freedom->values[0]) : 1;
    im_hazard_step_error(solution, row, window, work, size);
    size_t lived = 0;
    while (lived < grid.ages && !isnan(size[lived])) {
        lived++;
    }
    const double least = FEW_DEATHS / im_grid_age(grid, lived);
    double worst = 0.0;
    size_t count = 0;
    for (size_t i = 0; i < lived * 9 / 10; i++) {
        const double relative = size[i] / fmax(least, fabs(mu[i]));
        if (isnan(mu[i])) {
            continue;
        }
        worst = fmax(worst, relative);
        work[count] = size[i] > upper[i] - mu[i] ? relative : 0.0;
        if (work[count] > coarseness->worst) {
            *coarseness =
                (im_coarseness){work[count], im_grid_age(grid, i), coarseness->typical, row};
        }
        count++;
    }
    gsl_sort(work, 1, count);
    coarseness->typical = fmax(coarseness->typical, count > 0 ? work[count * 9 / 10] : 0.0);
    im_record_array(record, size, im_vector(grid.ages, "age", "1/year"),
                    "diagnostics/%s/step_error", sex);
    im_record_number(record, worst, "1", "diagnostics/%s/worst_step_error", sex);
    store_misfit(solution->misfit + row * grid.ages, grid.ages, sex, record);
}
