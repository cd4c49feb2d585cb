#include "study/hazard_error.h"

#include "numerics/quadrature.h"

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

/* Values, none of them negative, from which a norm is taken. */
typedef struct {
    size_t count;
    double *values;
} sample;

static void add(sample *to, double value)
{
    if (!isnan(value)) {
        to->values[to->count++] = value;
    }
}

static double worst_of(sample of)
{
    return of.count > 0 ? gsl_stats_max(of.values, 1, of.count) : NAN;
}

static double mean_of(sample of)
{
    return of.count > 0 ? gsl_stats_mean(of.values, 1, of.count) : NAN;
}

static double rms_of(sample of)
{
    return of.count > 0 ? gsl_stats_sd_with_fixed_mean(of.values, 1, of.count, 0.0) : NAN;
}

/* Reorders the values. */
static double median_of(sample of)
{
    return of.count > 0 ? gsl_stats_median(of.values, 1, of.count) : NAN;
}

static double value_at(const im_entry *entry, size_t index)
{
    return entry != NULL && index < im_layout_length(&entry->layout) ? entry->values[index] : NAN;
}

static size_t band_of(double age, double lifespan)
{
    size_t band = 0;
    while (band + 1 < IM_BANDS && age >= im_band_start(band + 1, lifespan)) {
        band++;
    }
    return band;
}

typedef struct {
    sample error, step_error, width, in_band[IM_BANDS];
    size_t held;  /* ages at which the band holds the truth */
    double years; /* of age that the errors stand for, as a mean over the patches */
} samples;

static void take_samples(const im_census *census, const im_record *result, int sex, double lifespan,
                         samples *taken)
{
    const char *name = im_sex_name(sex);
    const im_entry *ages = im_record_find(result, "age");
    const im_entry *estimate = im_record_find(result, "mu/%s", name);
    const im_entry *lower = im_record_find(result, "mu/%s_lower", name);
    const im_entry *upper = im_record_find(result, "mu/%s_upper", name);
    const im_entry *step_error = NULL;
    const size_t length = im_layout_length(&estimate->layout);
    const size_t count = ages->layout.shape[0];
    const double last_age = im_band_start(IM_BANDS, lifespan);
    for (size_t i = 0; i < length; i++) {
        const double age = ages->values[i % count];
        if (i % count == 0) {
            step_error = census->densities.patches > 0
                             ? im_record_find(result, "patch_%zu/diagnostics/%s/step_error",
                                              i / count + 1, name)
                             : im_record_find(result, "diagnostics/%s/step_error", name);
        }
        if (age > last_age * (1.0 + 1e-9)) {
            continue;
        }
        const double truth = truth_for(census, sex, ages, i);
        const double error = fabs(estimate->values[i] / truth - 1.0);
        if (isfinite(error) || isinf(truth)) { /* nobody can estimate a pole */
            const double end = fmin(value_at(ages, i % count + 1), last_age);
            taken->years += (end - age) * (double)count / (double)length;
        }
        if (isfinite(error) && isfinite(truth)) {
            const double from = value_at(lower, i);
            const double to = value_at(upper, i);
            add(&taken->error, error);
            add(&taken->in_band[band_of(age, lifespan)], error);
            add(&taken->step_error, fabs(value_at(step_error, i % count)) / truth);
            add(&taken->width, from < to ? (to - from) / truth : NAN);
            taken->held += from < to && from <= truth && truth <= to;
        }
    }
}

void im_measure_hazard(const im_census *census, const im_record *result, int sex, double lifespan,
                       im_pool *pool, double measures[IM_HAZARD_MEASURES])
{
    const size_t length =
        im_layout_length(&im_record_find(result, "mu/%s", im_sex_name(sex))->layout);
    samples taken = {.error.values = im_pool_doubles(pool, length),
                     .step_error.values = im_pool_doubles(pool, length),
                     .width.values = im_pool_doubles(pool, length)};
    for (size_t band = 0; band < IM_BANDS; band++) {
        taken.in_band[band].values = im_pool_doubles(pool, length);
    }
    if (pool->failed) {
        return;
    }
    take_samples(census, result, sex, lifespan, &taken);
    measures[IM_WORST] = worst_of(taken.error);
    measures[IM_RMS] = rms_of(taken.error);
    measures[IM_MEAN] = mean_of(taken.error);
    measures[IM_MEDIAN] = median_of(taken.error);
    measures[IM_STEP_ERROR] = worst_of(taken.step_error);
    measures[IM_STEP_ERROR_RMS] = rms_of(taken.step_error);
    measures[IM_BAND_WIDTH] = median_of(taken.width);
    measures[IM_COVERAGE] =
        taken.width.count > 0 ? (double)taken.held / (double)taken.error.count : NAN;
    const double missing = 1.0 - taken.years / im_band_start(IM_BANDS, lifespan);
    measures[IM_MISSING] = missing > 1e-8 ? missing : 0.0; /* less is rounding */
    for (size_t band = 0; band < IM_BANDS; band++) {
        measures[IM_FIRST_BAND + band] = rms_of(taken.in_band[band]);
    }
}

double im_census_error(const im_census *fine, const im_census *coarse, int sex, double lifespan)
{
    const im_grid grid = fine->densities.grid;
    const double *exact = fine->densities.census[sex];
    const double *computed = coarse->densities.census[sex];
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
