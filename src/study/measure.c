#include "study/measure.h"

#include "core/census.h"
#include "core/result.h"
#include "numerics/quadrature.h"
#include "pipeline/invert.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

double im_band_start(size_t band, double lifespan)
{
    static const double HUMAN[IM_BANDS + 1] = {0, 1, 15, 50, 80, 100};
    return HUMAN[band] * lifespan / 111.0;
}

/* The truth that the index-th value of an estimate stands for: the hazard at its node for
 * densities, and for counts the mean hazard from its age to the next. */
static double truth_for(const im_census *census, int sex, const im_entry *ages, size_t index)
{
    const im_grid grid = census->truth.grid;
    const double *hazard = census->truth.hazard[sex];
    if (census->kind == IM_DENSITIES) {
        return hazard[index];
    }
    const size_t first = (size_t)round(ages->values[index] / grid.step);
    const size_t last = index + 1 < ages->layout.shape[0]
                            ? (size_t)round(ages->values[index + 1] / grid.step)
                            : first;
    return last > first && last < grid.ages
               ? im_integral(hazard + first, last - first + 1, 1.0 / (double)(last - first))
               : NAN;
}

static void measure_sex(const im_census *census, const im_record *result, int sex, double lifespan,
                        im_pool *pool, double *measures)
{
    const im_entry *ages = im_record_find(result, "age");
    const im_entry *estimate = im_record_find(result, "mu/%s", im_sex_name(sex));
    const im_entry *lower = im_record_find(result, "mu/%s_lower", im_sex_name(sex));
    const im_entry *upper = im_record_find(result, "mu/%s_upper", im_sex_name(sex));
    double sums[IM_SEX_MEASURES] = {0};
    double in_band[IM_BANDS] = {0};
    double count = 0.0;
    double *widths = im_pool_doubles(pool, im_layout_length(&estimate->layout));
    size_t banded = 0;
    for (size_t i = 0; widths != NULL && i < im_layout_length(&estimate->layout); i++) {
        const double age = ages->values[i % ages->layout.shape[0]];
        const double truth = truth_for(census, sex, ages, i);
        const double error = fabs(estimate->values[i] / truth - 1.0);
        if (!isfinite(error) || age > im_band_start(IM_BANDS, lifespan) * (1.0 + 1e-9)) {
            continue;
        }
        size_t band = 0;
        while (band + 1 < IM_BANDS && age >= im_band_start(band + 1, lifespan)) {
            band++;
        }
        sums[IM_WORST] = fmax(sums[IM_WORST], error);
        sums[IM_RMS] += error * error;
        sums[IM_MEAN] += error;
        sums[IM_COVERAGE] += lower != NULL && upper != NULL
                                 ? (double)(lower->values[i] <= truth && truth <= upper->values[i])
                                 : NAN;
        sums[IM_FIRST_BAND + band] += error * error;
        if (lower != NULL && upper != NULL && upper->values[i] > lower->values[i]) {
            widths[banded++] = (upper->values[i] - lower->values[i]) / truth;
        }
        in_band[band]++;
        count++;
    }
    measures[IM_WORST] = count > 0.0 ? sums[IM_WORST] : NAN;
    measures[IM_RMS] = sqrt(sums[IM_RMS] / count);
    measures[IM_MEAN] = sums[IM_MEAN] / count;
    measures[IM_COVERAGE] = banded > 0 ? sums[IM_COVERAGE] / count : NAN;
    measures[IM_BAND_WIDTH] = banded > 0 ? gsl_stats_median(widths, 1, banded) : NAN;
    for (size_t band = 0; band < IM_BANDS; band++) {
        measures[IM_FIRST_BAND + band] = sqrt(sums[IM_FIRST_BAND + band] / in_band[band]);
    }
}

/* The forward solver's own error: its census at this step against the one from the finer grid. */
static double census_error(const im_census *fine, const im_census *coarse, int sex, double lifespan)
{
    const im_grid grid = fine->densities.grid;
    const double *exact = fine->densities.census[sex];
    const double *computed = coarse != NULL ? coarse->densities.census[sex] : NULL;
    double worst = NAN;
    const size_t count = im_populations(&fine->densities) * grid.ages;
    for (size_t i = 0; exact != NULL && computed != NULL && i < count; i++) {
        if (exact[i] > 0.0 &&
            im_grid_age(grid, i % grid.ages) <= im_band_start(IM_BANDS, lifespan)) {
            worst = fmax(worst, fabs(computed[i] / exact[i] - 1.0));
        }
    }
    return worst;
}

static double number_of(const im_result *result, const char *path)
{
    const double *value = im_result_array(result, path, NULL);
    return value != NULL ? *value : NAN;
}

static void record_outcome(const im_plan *plan, const im_census *census, const im_census *coarse,
                           const im_result *result, im_record *outcome)
{
    size_t sweeps = 0;
    im_result_array(result, "diagnostics/change", &sweeps);
    const double run[IM_RUN_MEASURES] = {
        [IM_SWEEPS] = sweeps > 0 ? (double)sweeps : NAN,
        [IM_CONTRACTION] = number_of(result, "diagnostics/contraction"),
        [IM_CONVERGED] = result->converged,
        [IM_ACCELERATED] = number_of(result, "diagnostics/accelerated_from") > 0.0,
    };
    im_record_array(outcome, run, im_vector(IM_RUN_MEASURES, NULL, NULL), "run");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (census->truth.hazard[sex] != NULL &&
            im_record_find(&result->record, "mu/%s", im_sex_name(sex)) != NULL) {
            double measures[IM_SEX_MEASURES];
            measure_sex(census, &result->record, sex, plan->lifespan, &outcome->pool, measures);
            measures[IM_CENSUS_ERROR] = census_error(census, coarse, sex, plan->lifespan);
            im_measure_indicators(&result->record, sex, plan->truth[sex],
                                  measures + IM_FIRST_INDICATOR);
            im_record_array(outcome, measures, im_vector(IM_SEX_MEASURES, NULL, NULL), "%s",
                            im_sex_name(sex));
        }
    }
}

im_status im_measure_run(const im_plan *plan, size_t the_case, size_t replicate, im_record *outcome,
                         im_error *error)
{
    im_options options;
    im_census *census = NULL;
    im_census *coarse = NULL;
    im_result *result = NULL;
    im_status status = im_plan_options(plan, the_case, replicate, &options, error);
    if (status == IM_OK) {
        status = im_census_simulate(plan->scenario, &options, &census, error);
    }
    if (status == IM_OK) {
        status = im_invert_under(census, &options, im_plan_prior(plan, the_case), &result, error);
    }
    if (status == IM_OK && plan->varies_step && !plan->noisy && census->kind == IM_DENSITIES) {
        status = im_options_set(&options, "refine", "1", error);
        status =
            status == IM_OK ? im_census_simulate(plan->scenario, &options, &coarse, error) : status;
    }
    if (status == IM_OK) {
        record_outcome(plan, census, coarse, result, outcome);
    }
    im_result_free(result);
    im_census_free(coarse);
    im_census_free(census);
    im_pool_free(&options.pool);
    return status;
}
