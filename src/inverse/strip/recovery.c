#include "inverse/strip/recovery.h"

#include "demography/from_hazard.h"
#include "inverse/strip/doubts.h"
#include "inverse/strip/negative.h"
#include "inverse/strip/strips.h"
#include "numerics/difference.h"
#include "numerics/normal.h"

#include <math.h>

/* One sex's answer at the nodes. */
typedef struct {
    double *hazard, *lower, *upper, *cumulative;
    double *deviation; /* of the unsmoothed hazard */
    bool *negative;
} curves;

static im_increments collect(const im_densities *problem, int sex, const double *values,
                             im_pool *pool)
{
    const im_grid grid = problem->grid;
    const double limit = im_grid_age(grid, grid.ages - 1);
    im_increments increments = {.item = im_pool_alloc(pool, grid.ages, sizeof(im_increment)),
                                .spacing = grid.step,
                                .interval = im_grid_age(grid, problem->interval),
                                .free_birth_level = true,
                                .lifespan = limit,
                                .pole =
                                    problem->census[sex][grid.ages - 1] == 0.0 ? limit : INFINITY};
    for (size_t i = 0; increments.item != NULL && i < grid.ages; i++) {
        if (!isnan(values[i])) {
            increments.item[increments.count++] = (im_increment){
                im_grid_age(grid, i), values[i], problem->census[sex][i] * grid.step, 1.0};
        }
    }
    return increments;
}

/* Eq. (40) as it stands. The variance of L adds up over the strips, just as L does. */
static void differentiate(const im_densities *problem, const im_estimate *estimate,
                          const double *values, const curves *out)
{
    const im_grid grid = problem->grid;
    double *terms = out->lower; /* the band's arrays are free until the end */
    double *variance = out->upper;
    for (size_t i = 0, item = 0; i < grid.ages; i++) {
        terms[i] = isnan(values[i]) ? 0.0 : estimate->increments.item[item++].variance;
    }
    im_accumulate_strips(terms, grid.ages, problem->interval, variance);
    const double level = isnan(values[0]) ? 0.0 : values[0];
    for (size_t i = 0; i < grid.ages; i++) {
        terms[i] = values[i] - (i < problem->interval ? level : 0.0);
    }
    terms[0] = 0.0;
    im_accumulate_strips(terms, grid.ages, problem->interval, out->cumulative);
    im_differentiate(out->cumulative, variance, grid.ages, grid.step, out->hazard, out->deviation);
    for (size_t i = 0; i < grid.ages; i++) {
        out->deviation[i] *= estimate->noise;
        out->lower[i] = out->hazard[i] - IM_NORMAL_95 * out->deviation[i];
        out->upper[i] = out->hazard[i] + IM_NORMAL_95 * out->deviation[i];
    }
}

/* Less than this below zero is the error of the quadratures. */
static const double NEGLIGIBLE_HAZARD = 1e-7;

static void mark_negative(im_grid grid, const double *deviation, const curves *out)
{
    for (size_t i = 0; i < grid.ages; i++) {
        const double margin = deviation != NULL ? IM_SURELY_NEGATIVE * deviation[i] : 0.0;
        out->negative[i] |= out->hazard[i] < -NEGLIGIBLE_HAZARD - margin;
    }
}

static im_status replace_by_smooth(const im_densities *problem, const im_estimate *estimate,
                                   im_pool *pool, const curves *out, im_error *error)
{
    const im_grid grid = problem->grid;
    const im_status status =
        im_estimate_cumulative(estimate, grid.step, grid.ages, pool, out->cumulative, error);
    const double youngest = im_entry_age(&estimate->increments, 0) - grid.step / 2.0;
    for (size_t i = 0; status == IM_OK && i < grid.ages; i++) {
        out->hazard[i] = out->lower[i] = out->upper[i] = NAN;
        if (!isnan(out->cumulative[i]) && im_grid_age(grid, i) > youngest) {
            im_smooth_hazard_at(&estimate->smooth, im_grid_age(grid, i), &out->hazard[i],
                                &out->lower[i], &out->upper[i]);
        } else {
            out->cumulative[i] = NAN;
        }
    }
    return status;
}

im_status im_recover_hazard(const im_densities *problem, int sex, const double *values,
                            const im_inversion_options *options, im_pool *pool, im_result *result,
                            im_error *error)
{
    const im_grid grid = problem->grid;
    im_estimate estimate = {.sex = sex, .increments = collect(problem, sex, values, pool)};
    const curves out = {
        im_pool_doubles(pool, grid.ages), im_pool_doubles(pool, grid.ages),
        im_pool_doubles(pool, grid.ages), im_pool_doubles(pool, grid.ages),
        im_pool_doubles(pool, grid.ages), im_pool_alloc(pool, grid.ages, sizeof(bool))};
    im_status status = pool->failed ? im_fail_memory(error)
                                    : im_estimate_hazard(&estimate, options, pool, result, error);
    if (status != IM_OK) {
        return status;
    }
    differentiate(problem, &estimate, values, &out);
    im_record_array(&result->record, out.hazard, im_vector(grid.ages, "age", "1/year"),
                    "diagnostics/%s/unsmoothed", im_sex_name(sex));
    mark_negative(grid, out.deviation, &out);
    im_mark_growing_cohorts(&estimate.increments,
                            fmax(estimate.noise, NEGLIGIBLE_HAZARD * grid.step), out.negative);
    if (estimate.is_smooth) {
        status = replace_by_smooth(problem, &estimate, pool, &out, error);
    }
    mark_negative(grid, NULL, &out);
    im_report_negative_ages(out.negative, grid.ages, grid.step, sex,
                            estimate.is_smooth
                                ? "it does not fit the history and the model there"
                                : "if that is noise, smooth it with --smoothing auto",
                            result);
    im_doubt_hazard(grid, &estimate, out.hazard, &result->notes);
    im_result_add_hazard(result, sex, grid.ages, out.hazard, out.lower, out.upper);

    im_life_table table = {0};
    if (status == IM_OK) {
        status = im_life_table_from_cumulative(grid, out.cumulative, sex, pool, &table, error);
    }
    if (status == IM_OK && estimate.is_smooth && table.rows > 0) {
        status = im_estimate_intervals(&estimate, &table, pool, error);
    }
    if (status == IM_OK) {
        im_doubt_life_table(&table, sex, &result->notes);
    }
    im_result_add_life_table(result, "life_table", sex, &table);
    return status;
}
