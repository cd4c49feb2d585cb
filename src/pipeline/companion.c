/* The companion models are of second order in the step h. An error in their births passes into the
 * hazard by its slope, and so is large beside a low hazard. It is removed by Richardson's
 * extrapolation, as a deferred correction: solve roughly, run the model once at h/2, and solve
 * again with the difference of the two runs added to every run at h. */
#include "pipeline/companion.h"

#include "inverse/strip/strip.h"
#include "pipeline/projection.h"

#include <math.h>
#include <string.h>

static const double ROUGH_TOLERANCE = 1e-4;
/* The error that the extrapolation leaves, as a share of the difference of the two runs. */
static const double REMAINING_SHARE = 0.1;

typedef struct {
    im_densities problem;
    double *iterate[IM_SEXES]; /* the last that was run; the solution, once `is_final` */
    bool is_final;
    /* The run at h/2 less that at h: its losses, and the logarithm of its births. */
    im_densities difference;
    double weight; /* of the difference; 0 until it is known */
    bool cut_off;
} corrected_model;

static size_t birth_count(const im_densities *series)
{
    return im_populations(series) * (series->interval + 1);
}

static size_t loss_count(const im_densities *series)
{
    return im_populations(series) * series->grid.ages;
}

/* The census with series of its own, which a run fills. */
static im_densities with_own_series(const im_densities *census, im_pool *pool)
{
    im_densities copy = *census;
    copy.emigration = NULL;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const bool is_counted = census->history[sex] != NULL;
        copy.crowding[sex] = NULL;
        copy.births[sex] = is_counted ? im_pool_doubles(pool, birth_count(census)) : NULL;
        copy.excess[sex] = is_counted ? im_pool_doubles(pool, loss_count(census)) : NULL;
    }
    return copy;
}

static void correct(const im_densities *difference, double weight, const im_densities *series)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t i = 0; series->births[sex] != NULL && i < birth_count(series); i++) {
            series->births[sex][i] *= exp(weight * difference->births[sex][i]);
        }
        for (size_t i = 0; series->excess[sex] != NULL && i < loss_count(series); i++) {
            series->excess[sex][i] += weight * difference->excess[sex][i];
        }
    }
}

/* The solver asks for a finer run at its solution, to learn the error due to the step. It is given
 * what remains of that error. */
static im_status run_corrected(void *data, double *const cumulative[IM_SEXES], size_t refine,
                               const im_densities *series, im_error *error)
{
    corrected_model *model = data;
    const im_status status = im_run_laws(cumulative, 1, series, &model->cut_off, error);
    if (status != IM_OK || series->interval != model->problem.interval) {
        return status;
    }
    if (model->weight > 0.0) {
        correct(&model->difference, model->weight + (refine > 1 ? REMAINING_SHARE : 0.0), series);
    } else if (!model->is_final) {
        for (int sex = 0; sex < IM_SEXES; sex++) {
            memcpy(model->iterate[sex], cumulative[sex], loss_count(series) * sizeof(double));
        }
        model->is_final = refine > 1;
    }
    return IM_OK;
}

static im_status find_difference(corrected_model *model, im_error *error)
{
    const im_densities *coarse = &model->problem;
    const im_densities *fine = &model->difference;
    im_status status = im_run_laws(model->iterate, 1, coarse, &model->cut_off, error);
    if (status == IM_OK) {
        status = im_run_laws(model->iterate, 2, fine, &model->cut_off, error);
    }
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        for (size_t i = 0; fine->births[sex] != NULL && i < birth_count(fine); i++) {
            const double change = log(fine->births[sex][i] / coarse->births[sex][i]);
            fine->births[sex][i] = isfinite(change) ? change : 0.0;
        }
        for (size_t i = 0; fine->excess[sex] != NULL && i < loss_count(fine); i++) {
            fine->excess[sex][i] -= coarse->excess[sex][i];
        }
    }
    return status;
}

/* A real population has no step. A simulated one obeys the model at the step of its own run, so the
 * extrapolation goes only as far as that. */
static im_status extrapolate(corrected_model *model, const im_forward_model *forward,
                             const double *start, const im_options *options, im_result *result,
                             im_error *error)
{
    const double ratio = model->problem.laws->step / model->problem.grid.step;
    if (ratio > 1.0 - 1e-6) {
        im_notes_add(&result->notes, IM_REMARK,
                     "the census was simulated on its own step, so it shares the inversion's "
                     "errors; simulate --refine 4 makes a harder test");
        return IM_OK;
    }
    im_options rough = *options;
    rough.inversion.tolerance = fmax(ROUGH_TOLERANCE, options->inversion.tolerance);
    rough.inversion.smoothing.choice = IM_SMOOTHING_NONE;
    im_result *first = im_result_create(NULL);
    im_status status =
        first != NULL ? im_strip_densities(&model->problem, forward, start, &rough, first, error)
                      : im_fail_memory(error);
    im_result_free(first);
    if (status != IM_OK) {
        return status;
    }
    im_error cause;
    status = find_difference(model, &cause);
    if (status == IM_NO_MEMORY) {
        return im_fail_memory(error);
    }
    if (status == IM_OK) {
        model->weight = 4.0 / 3.0 * (1.0 - ratio * ratio);
    } else {
        im_notes_add(&result->notes, IM_WARNING,
                     "the error due to the step is neither corrected nor known, as the model "
                     "cannot be run at half the step: %s",
                     cause.message);
    }
    return IM_OK;
}

static im_status invert_by_laws(const im_densities *census, const double *start,
                                const im_options *options, im_result *result, im_error *error)
{
    im_pool pool = {0};
    corrected_model model = {.problem = with_own_series(census, &pool),
                             .difference = with_own_series(census, &pool)};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        model.iterate[sex] = im_pool_doubles(&pool, loss_count(census));
    }
    const im_forward_model forward = {.model = &model, .run = run_corrected};
    im_status status = pool.failed ? im_fail_memory(error)
                                   : extrapolate(&model, &forward, start, options, result, error);
    if (status == IM_OK) {
        status = im_strip_densities(&model.problem, &forward, start, options, result, error);
    }
    if (model.cut_off) {
        im_notes_add(&result->notes, IM_WARNING,
                     "a rate of the laws is negative at the population that this mortality gives, "
                     "and was taken as zero");
    }
    im_pool_free(&pool);
    return status;
}

im_status im_invert_companion(const im_densities *census, const double *start,
                              const im_options *options, im_result *result, im_error *error)
{
    const bool by_laws = census->laws != NULL && !options->inversion.given_series;
    if (!by_laws && census->series_fault != NULL) {
        return im_fail(error, IM_BAD_INPUT, "%s; without --given-series it is not needed",
                       census->series_fault);
    }
    im_record_text(&result->record, by_laws ? "laws" : "given", "diagnostics@series");
    im_notes_add(&result->notes, IM_REMARK,
                 by_laws ? "births and losses are computed from the initial state and the laws"
                 : census->laws != NULL
                     ? "births and losses are taken as the census file gives them"
                     : "births and losses are taken as the census file gives them: it has no laws");
    if (census->varying_hazard) {
        im_notes_add(
            &result->notes, IM_WARNING,
            "mortality varies in time: this is the hazard of age alone that would leave "
            "each cohort as it was counted, and may be far from the mean over the interval");
    }
    im_densities problem = *census;
    if (census->mixed_females && (by_laws || census->excess[IM_FEMALE] != NULL)) {
        problem.mixed_females = false;
        im_notes_add(&result->notes, IM_REMARK,
                     "the excess mortality of single, pregnant and recovering females is a known "
                     "loss: the female hazard is the part that they share");
    }
    return by_laws ? invert_by_laws(&problem, start, options, result, error)
                   : im_strip_densities(&problem, NULL, start, options, result, error);
}
