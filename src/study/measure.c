#include "study/measure.h"

#include "core/result.h"
#include "pipeline/invert.h"

#include <math.h>

/* An exact census that is inverted with a larger error than this deserves a warning. */
static const double GROSS_ERROR = 0.2;

typedef struct {
    const im_plan *plan;
    im_options options;
    im_census *census;
    im_census *unrefined; /* the same from the inversion's own grid; NULL if it is not compared */
    im_result *result;
    im_notes notes;
} trial;

static im_status simulate_unrefined(trial *run, im_error *error)
{
    const bool is_refined =
        im_options_given(&run->options, "refine") == NULL || run->options.simulation.refine > 1;
    if (!run->plan->varies_step || !im_plan_is_exact(run->plan) || !is_refined) {
        return IM_OK;
    }
    im_status status = im_options_set(&run->options, "refine", "1", error);
    if (status == IM_OK) {
        status = im_census_simulate(run->plan->scenario, &run->options, &run->unrefined, error);
    }
    return status == IM_NO_MEMORY ? status : IM_OK; /* the inversion stands without it */
}

/* What the inversion cannot know of itself, and the errors would hide. */
static void doubt_measures(trial *run, int sex, const double *measures)
{
    const bool was_warned = im_result_note(run->result, IM_WARNING, 0) != NULL;
    if (measures[IM_MISSING] > 0.0) {
        im_notes_add(&run->notes, IM_WARNING,
                     "the %s errors leave out %.2g%% of the ages, which have no estimate or a true "
                     "hazard of zero",
                     im_sex_name(sex), 100.0 * measures[IM_MISSING]);
    }
    if (im_plan_is_exact(run->plan) && !was_warned && measures[IM_RMS] > GROSS_ERROR) {
        im_notes_add(&run->notes, IM_WARNING,
                     "the census is exact and the inversion gave no warning, yet the %s hazard is "
                     "off by %.0f%% in the root mean square",
                     im_sex_name(sex), 100.0 * measures[IM_RMS]);
    }
}

static void record_sex(trial *run, int sex, im_record *outcome)
{
    const im_census *census = run->census;
    const double lifespan = run->plan->lifespan;
    double *measures =
        im_record_reserve(outcome, im_vector(IM_SEX_MEASURES, NULL, NULL), "%s", im_sex_name(sex));
    if (measures == NULL) {
        return;
    }
    if (run->unrefined != NULL) {
        measures[IM_CENSUS_ERROR] = im_census_error(census, run->unrefined, sex, lifespan);
    }
    if (census->densities.known[sex] != NULL) { /* a hazard that was given is no achievement */
        return;
    }
    im_measure_hazard(census, &run->result->record, sex, lifespan, &outcome->pool, measures);
    im_measure_indicators(&run->result->record, sex, run->plan->truth[sex],
                          measures + IM_HAZARD_MEASURES);
    if (run->result->converged) {
        doubt_measures(run, sex, measures);
    }
}

static double number_of(const im_result *result, const char *path)
{
    const double *value = im_result_array(result, path, NULL);
    return value != NULL ? *value : NAN;
}

static const char *ending_of(const im_result *result)
{
    const char *stated = im_result_text(result, "diagnostics@outcome");
    return result->converged ? "solved" : stated != NULL ? stated : "not converged";
}

static void record_outcome(trial *run, im_record *outcome)
{
    const im_result *result = run->result;
    size_t sweeps = 0;
    im_result_array(result, "diagnostics/change", &sweeps);
    const double measures[IM_RUN_MEASURES] = {
        [IM_SWEEPS] = sweeps > 0 ? (double)sweeps : NAN,
        [IM_CONTRACTION] = number_of(result, "diagnostics/contraction"),
        [IM_CONVERGED] = result->converged,
        [IM_ACCELERATED] = number_of(result, "diagnostics/accelerated_from") > 0.0,
    };
    im_record_array(outcome, measures, im_vector(IM_RUN_MEASURES, NULL, NULL), "run");
    im_record_text(outcome, ending_of(result), "ending");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (run->census->truth.hazard[sex] != NULL &&
            im_record_find(&result->record, "mu/%s", im_sex_name(sex)) != NULL) {
            record_sex(run, sex, outcome);
        }
    }
}

im_status im_measure_run(const im_plan *plan, size_t the_case, size_t replicate, im_record *outcome,
                         im_error *error)
{
    trial run = {.plan = plan};
    im_status status = im_plan_options(plan, the_case, replicate, &run.options, error);
    if (status == IM_OK) {
        status = im_census_simulate(plan->scenario, &run.options, &run.census, error);
    }
    if (status == IM_OK) {
        im_notes_copy(&run.notes, &run.census->notes);
        /* A run by a model's laws must fail as such, not fall back on the exact series. */
        if (run.census->densities.laws != NULL && !run.options.inversion.given_series) {
            run.census->densities.series_fault = "the study withholds the series";
        }
        status = im_invert_under(run.census, &run.options, im_plan_prior(plan, the_case),
                                 &run.result, error);
    }
    if (status == IM_OK) {
        im_notes_copy(&run.notes, &run.result->notes);
        status = simulate_unrefined(&run, error);
    }
    if (status == IM_OK) {
        record_outcome(&run, outcome);
    }
    im_record_texts(outcome, &run.notes.of_kind[IM_WARNING], "warnings");
    outcome->pool.failed |= run.notes.pool.failed;
    im_result_free(run.result);
    im_census_free(run.unrefined);
    im_census_free(run.census);
    im_pool_free(&run.notes.pool);
    im_pool_free(&run.options.pool);
    return status;
}
