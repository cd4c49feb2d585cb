#include "inverse/fit/fit.h"

#include "inverse/fit/findings.h"
#include "inverse/fit/intervals.h"
#include "inverse/fit/outliers.h"

typedef struct {
    im_fit_problem problem;
    im_mode disturbed, rival;
    im_posterior posterior, rival_posterior;
    double exact_probability;
} estimation;

static im_status check_input(const im_counts *counts, const im_fit_options *options,
                             im_error *error)
{
    const double interval = im_counts_interval(counts);
    if (!im_counts_have(counts, IM_MALE) && !im_counts_have(counts, IM_FEMALE)) {
        return im_fail(error, IM_BAD_INPUT, "neither sex is counted in both censuses");
    }
    if (!(interval >= 0.01 && interval <= 100.0)) {
        return im_fail(error, IM_BAD_INPUT,
                       "the censuses are %g years apart; the fit needs from 0.01 to 100", interval);
    }
    if (options->closed && counts->migration[IM_MALE].count + counts->migration[IM_FEMALE].count) {
        return im_fail(error, IM_BAD_OPTION,
                       "--closed says that nobody migrated, but migration is given; drop one");
    }
    return IM_OK;
}

static im_status pose(im_fit_problem *problem, im_pool *pool, const im_counts *counts,
                      const im_fit_options *options, im_error *error)
{
    const double coverage = isnan(options->coverage) ? 1.0 : options->coverage;
    im_status status = im_projection_init(&problem->projection, pool, counts, coverage, error);
    if (status == IM_OK) {
        status = im_disturbances_init(&problem->disturbances, pool, &problem->projection, error);
    }
    if (status == IM_OK) {
        status = im_model_table_init(&problem->model, pool, counts, error);
    }
    if (status == IM_OK) {
        im_set_outliers_aside(&problem->projection, &problem->model);
    }
    return status;
}

static im_status fit_disturbed(estimation *fit, im_pool *pool, const im_fit_options *options,
                               im_error *error)
{
    const im_status status =
        im_mode_init(&fit->disturbed, pool, &fit->problem, im_hypothesis_disturbed(options), error);
    if (status != IM_OK) {
        return status;
    }
    if (!im_mode_find(&fit->disturbed, -INFINITY)) {
        return im_fail(error, IM_NUMERICAL_ERROR,
                       "no mortality links these censuses; check that they count the same "
                       "population in the same units");
    }
    return im_posterior_init(&fit->posterior, pool, &fit->disturbed, error);
}

/* Mixes in a hypothesis of exact counts. Real censuses refute it at once, and then it is dropped.
 */
static im_status weigh_rival(estimation *fit, im_pool *pool, im_hypothesis rival, im_error *error)
{
    im_status status = im_mode_init(&fit->rival, pool, &fit->problem, rival, error);
    if (status == IM_OK && im_mode_find(&fit->rival, fit->posterior.log_evidence) &&
        fit->rival.converged) {
        status = im_posterior_init(&fit->rival_posterior, pool, &fit->rival, error);
        if (status == IM_OK) {
            const double weight = im_posterior_mix(&fit->posterior, &fit->rival_posterior);
            fit->exact_probability += weight * (1.0 - fit->exact_probability);
        }
    }
    return status;
}

static void project_estimate(estimation *fit)
{
    double hazard[IM_UNKNOWNS];
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        hazard[i] = im_hazard_of_logit(fit->posterior.logits[i]);
    }
    im_project(&fit->problem.projection, hazard);
}

/* One sex's targets: their ages, their residuals, and the causes that the fit sees in those. */
static void add_cohorts(im_record *record, const estimation *fit, int sex)
{
    const im_projection *projection = &fit->problem.projection;
    const im_grouping *grouping = &projection->grouping;
    const char *name = im_sex_name(sex);
    const char *axis = im_pool_format(&record->pool, "diagnostics/%s/cohort_age", name);
    size_t first = 0;
    size_t count = 0;
    double *age = projection->scratch;
    for (size_t t = 0; t < grouping->targets.count; t++) {
        const im_cohort_group *target = &grouping->targets.group[t];
        first += target->sex < sex;
        if (target->sex == sex) {
            const double width = target->open ? 5.0 : target->upper - target->lower;
            age[count++] = target->lower + grouping->interval + width / 2.0;
        }
    }
    const im_layout layout = im_vector(count, axis, NULL);
    im_record_array(record, age, im_vector(count, NULL, "years"), "diagnostics/%s/cohort_age",
                    name);
    im_record_array(record, projection->residual + first, layout, "diagnostics/%s/residual", name);
    im_record_array(record, projection->expected + first, im_vector(count, axis, "persons"),
                    "diagnostics/%s/expected", name);
    for (im_cause cause = IM_CAUSE_GRADUATION; cause < IM_CAUSES; cause++) {
        im_record_array(record, im_dense_row(fit->posterior.effect, cause) + first, layout,
                        "diagnostics/%s/effect/%s", name, im_cause_name(cause));
    }
}

static void add_diagnostics(im_record *record, const estimation *fit)
{
    for (im_cause cause = 0; cause < IM_CAUSES; cause++) {
        im_record_number(record, fit->posterior.scale[cause], NULL, "diagnostics/scale/%s",
                         im_cause_name(cause));
    }
    im_record_number(record, fit->exact_probability, NULL, "diagnostics/exact_probability");
    im_record_integer(record, fit->disturbed.iterations, "diagnostics/iterations");
}

static im_status report(im_result *result, estimation *fit, im_pool *pool, const im_counts *counts,
                        const im_options *options, im_error *error)
{
    project_estimate(fit);
    im_record_axis(&result->record, 0.0, 1.0, IM_AGES, "years", "age");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (im_counts_have(counts, sex)) {
            const im_status status =
                im_fit_add_life_table(result, pool, &fit->posterior, sex, error);
            if (status != IM_OK) {
                return status;
            }
            add_cohorts(&result->record, fit, sex);
        }
    }
    add_diagnostics(&result->record, fit);
    im_fit_add_findings(&result->notes, counts, &options->fit, &fit->problem.projection,
                        &fit->posterior);
    if (options->inversion.smoothing.choice != IM_SMOOTHING_AUTO) {
        im_notes_add(&result->notes, IM_REMARK,
                     "--smoothing is not used: the fit averages over how smooth the hazard is");
    }
    if (!fit->disturbed.converged) {
        result->converged = false;
        im_notes_add(&result->notes, IM_WARNING,
                     "the fit had not settled after %d iterations: the censuses contradict each "
                     "other, so do not rely on the estimate",
                     fit->disturbed.iterations);
    }
    return result->record.pool.failed || result->notes.pool.failed ? im_fail_memory(error) : IM_OK;
}

im_status im_fit_counts(const im_counts *counts, const im_options *options, im_result *result,
                        im_error *error)
{
    im_pool pool = {0};
    estimation *fit = im_pool_alloc(&pool, 1, sizeof *fit);
    im_status status = fit ? check_input(counts, &options->fit, error) : im_fail_memory(error);
    if (status == IM_OK) {
        status = pose(&fit->problem, &pool, counts, &options->fit, error);
    }
    if (status == IM_OK) {
        status = fit_disturbed(fit, &pool, &options->fit, error);
    }
    if (status == IM_OK) {
        status = weigh_rival(fit, &pool, im_hypothesis_exact_closed(&options->fit), error);
    }
    if (status == IM_OK && !options->fit.closed) {
        status = weigh_rival(fit, &pool, im_hypothesis_exact_open(), error);
    }
    if (status == IM_OK) {
        status = report(result, fit, &pool, counts, options, error);
    }
    im_pool_free(&pool);
    return status;
}
