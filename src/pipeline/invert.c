/* A census to a result: choose the method, run it, and add what all results have. */
#include "pipeline/invert.h"

#include "inverse/fit/fit.h"
#include "inverse/strip/strip.h"
#include "io/prior_file.h"
#include "io/scenario/formula.h"
#include "pipeline/companion.h"
#include "pipeline/finish.h"
#include "pipeline/methods.h"
#include "pipeline/quality.h"
#include "pipeline/side_by_side.h"
#include "pipeline/standard.h"
#include "pipeline/summary.h"

#include <math.h>

static im_status sample_start(const char *text, im_grid grid, double *start, im_error *error)
{
    im_formula *formula = NULL;
    im_error cause;
    im_status status = im_formula_compile(text, "a|b|age", NULL, 0, &formula, &cause);
    if (status != IM_OK) {
        return status == IM_NO_MEMORY ? im_fail_memory(error)
                                      : im_fail(error, IM_BAD_OPTION, "start: %s", cause.message);
    }
    for (size_t i = 0; i < grid.ages && status == IM_OK; i++) {
        const double age = im_grid_age(grid, i);
        start[i] = im_formula_value(formula, &age);
        if (!(start[i] >= 0.0 && isfinite(start[i])) && i + 1 < grid.ages) {
            status = im_fail(error, IM_BAD_OPTION, "start: is %g at age %g, which is no hazard",
                             start[i], age);
        }
    }
    im_formula_free(formula);
    return status;
}

static im_status invert_densities(const im_census *census, const im_options *options,
                                  im_result *result, im_error *error)
{
    const im_densities *densities = &census->densities;
    double *start = im_pool_doubles(&result->record.pool, densities->grid.ages);
    im_status status = start != NULL
                           ? sample_start(options->inversion.start, densities->grid, start, error)
                           : im_fail_memory(error);
    if (status == IM_OK) {
        status = densities->kind != IM_TWO_SEX
                     ? im_invert_companion(densities, start, options, result, error)
                     : im_strip_densities(densities, NULL, start, options, result, error);
    }
    if (status == IM_OK) {
        im_add_error_from_truth(&census->truth, result);
    }
    return status;
}

/* The file of a prior or a standard is an input too, which no output may replace. */
static void add_source(im_result *result, const char *path)
{
    const im_texts borrowed = result->sources;
    result->sources = (im_texts){0};
    for (size_t i = 0; i <= borrowed.count; i++) {
        im_texts_add(&result->sources, &result->record.pool,
                     i < borrowed.count ? borrowed.items[i] : path);
    }
}

static im_status fit(const im_census *census, const im_options *options, const im_prior *prior,
                     im_result *result, im_error *error)
{
    im_standard standard;
    const im_fit_input input = {im_census_intervals(census), census->series.intervals > 0,
                                census->evidence, prior,
                                options->fit.standard != NULL ? &standard : NULL};
    if (prior->text != NULL) {
        add_source(result, prior->name);
    }
    const im_status status = input.standard != NULL ? im_standard_load(&standard, &census->counts,
                                                                       options, result, error)
                                                    : IM_OK;
    if (input.standard != NULL && standard.family < 0) {
        add_source(result, options->fit.standard);
    }
    return status == IM_OK ? im_fit_counts(&input, options, result, error) : status;
}

static int method_for(const im_census *census, const im_options *options)
{
    if (options->inversion.method != IM_METHOD_AUTO) {
        return options->inversion.method;
    }
    return census->kind == IM_DENSITIES ? im_method_place("strip") : IM_METHOD_FIT;
}

static im_status invert(const im_census *census, const im_options *options, const im_prior *prior,
                        im_result *result, im_error *error)
{
    const int method = method_for(census, options);
    const char *name = im_method_at(method)->name;
    if (census->kind == IM_DENSITIES && method != im_method_place("strip")) {
        return im_fail(error, IM_BAD_INPUT,
                       "holds densities, but the method %s needs counts; use --method strip", name);
    }
    if (census->series.intervals > 0 && method != IM_METHOD_FIT) {
        return im_fail(error, IM_BAD_OPTION,
                       "--series takes the method fit, not %s; for each pair in turn, use batch",
                       name);
    }
    if (census->evidence.count > 0 && method != IM_METHOD_FIT) {
        im_notes_add(&result->notes, IM_WARNING, "the evidence is not used by the method %s", name);
    }
    im_record_text(&result->record, name, "@method");
    im_record_options(&result->record, options);
    im_warn_of_idle_options(method, options, &result->notes);
    if (census->kind == IM_COUNTS) {
        im_check_counts(census, result);
        im_add_classical_checks(census,
                                im_method_takes(method, "deaths") ||
                                    (method == IM_METHOD_FIT && options->fit.use_deaths),
                                result);
    }
    const im_status status =
        census->kind == IM_DENSITIES ? invert_densities(census, options, result, error)
        : method == IM_METHOD_FIT    ? fit(census, options, prior, result, error)
                                  : im_run_method(method, &census->counts, options, result, error);
    if (status != IM_OK) {
        return status;
    }
    im_summarise_tables(result, "life_table", "summary");
    return im_add_comparison(census, result, error);
}

im_status im_invert_under(const im_census *census, const im_options *options, const im_prior *prior,
                          im_result **result, im_error *error)
{
    im_prior loaded = {0};
    *result = im_result_create(census);
    im_status status =
        *result != NULL ? im_check_method_options(options, error) : im_fail_memory(error);
    if (status == IM_OK && prior == NULL && method_for(census, options) == IM_METHOD_FIT) {
        status = im_prior_load(&loaded, options->fit.prior, error);
    }
    if (status == IM_OK) {
        status = invert(census, options, prior != NULL ? prior : &loaded, *result, error);
        if (status != IM_OK && status != IM_BAD_OPTION) {
            im_error_locate(error, "%s", im_census_name(census));
        }
    }
    im_pool_free(&loaded.pool);
    return im_result_finish(result, status, error);
}

im_status im_invert(const im_census *census, const im_options *options, im_result **result,
                    im_error *error)
{
    const im_options defaults = im_options_default();
    options = options != NULL ? options : &defaults;
    const im_status status = im_invert_under(census, options, NULL, result, error);
    if (status != IM_OK || method_for(census, options) != IM_METHOD_FIT) {
        return status;
    }
    im_set_methods_side_by_side(census, options, *result);
    return im_result_finish(result, IM_OK, error);
}
