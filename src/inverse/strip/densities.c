/* The strip method on densities: sweep until the increments settle, then differentiate. */
#include "inverse/strip/strip.h"

#include "demography/from_hazard.h"
#include "inverse/strip/patches.h"
#include "inverse/strip/recovery.h"
#include "inverse/strip/sweeps.h"
#include "model/transport.h"

#include <math.h>

static void doubt_births(int of_sex, double log_ratio, bool births_given, im_result *result)
{
    const char *sex = im_sex_name(of_sex);
    im_record_number(&result->record, exp(log_ratio), "1", "diagnostics/%s/birth_level", sex);
    if (result->converged &&
        fabs(log_ratio) >
            0.01 + 5.0 * im_record_find(&result->record, "diagnostics/%s/noise", sex)->values[0]) {
        im_notes_add(&result->notes, IM_WARNING,
                     "%s births at T are %.3g times the census's density at age 0: %s", sex,
                     exp(log_ratio),
                     births_given ? "check /births, which are rates per year"
                                  : "either the model does not describe this population, or the "
                                    "sweeps found a false solution and need a better --start");
    }
}

static im_status restate_known(const im_densities *problem, int sex, im_pool *pool,
                               im_result *result, im_error *error)
{
    const double *known = problem->known[sex];
    double *cumulative = im_pool_doubles(pool, problem->grid.ages);
    if (cumulative == NULL) {
        return im_fail_memory(error);
    }
    im_cumulative_hazard(problem->grid, known, cumulative);
    im_life_table table = {0};
    const im_status status =
        im_life_table_from_cumulative(problem->grid, cumulative, sex, pool, &table, error);
    im_result_add_hazard(result, sex, problem->grid.ages, known, known, known);
    im_result_add_life_table(result, "life_table", sex, &table);
    im_record_text(&result->record, im_sex_name(sex), "diagnostics@known");
    im_notes_add(&result->notes, IM_REMARK, "%s mortality is given, not recovered",
                 im_sex_name(sex));
    return status;
}

static void note_sweeps(const im_iterates *sweeps, const im_scheme *scheme, im_result *result)
{
    if (sweeps->accelerated_from > 0) {
        im_notes_add(&result->notes, IM_REMARK,
                     "the sweeps after number %zu were accelerated by Anderson's method",
                     sweeps->accelerated_from);
    }
    if (!result->converged) {
        im_notes_add(&result->notes, IM_WARNING,
                     "the iteration did not converge: sweep %zu still changed the hazard by %.2g; "
                     "try more --max-sweeps or another --start",
                     sweeps->count, sweeps->change[sweeps->count - 1]);
    } else if (scheme->forward.stiff_strips > 0) {
        im_notes_add(&result->notes, IM_WARNING,
                     "women mate faster than the step resolves, so the female hazard is only "
                     "first-order accurate");
    }
}

static im_status recover_population(const im_scheme *scheme, const im_iterates *iterates,
                                    size_t patch, const im_options *options, im_result *result,
                                    im_error *error)
{
    const im_densities problem = im_one_patch(scheme->problem, patch);
    im_pool pool = {0};
    im_status status = IM_OK;
    im_record_axis(&result->record, 0.0, problem.grid.step, problem.grid.ages, "years", "age");
    im_iterates_store(iterates, scheme, patch, &result->record);
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        const size_t row = (size_t)sex * im_populations(scheme->problem) + patch;
        const double *increments = scheme->increments + row * problem.grid.ages;
        if (problem.known[sex] != NULL) {
            status = restate_known(&problem, sex, &pool, result, error);
        } else if (problem.census[sex] != NULL) {
            status = im_recover_hazard(&problem, sex, increments, &options->inversion, &pool,
                                       result, error);
            if (status == IM_OK) {
                doubt_births(sex, increments[0], !im_scheme_computes_births(scheme, row), result);
            }
        }
    }
    im_pool_free(&pool);
    return status;
}

static im_status recover_patches(const im_scheme *scheme, const im_iterates *iterates,
                                 const im_options *options, im_result *result, im_error *error)
{
    for (size_t patch = 0; patch < scheme->problem->patches; patch++) {
        im_result *part = im_result_create(NULL);
        const im_status status =
            part != NULL ? recover_population(scheme, iterates, patch, options, part, error)
                         : im_fail_memory(error);
        if (status == IM_OK) {
            im_merge_patch(part, patch, result);
        }
        im_result_free(part);
        if (status != IM_OK) {
            im_error_locate(error, "patch %zu", patch + 1);
            return status;
        }
    }
    im_stack_patches(scheme->problem, &result->record);
    return IM_OK;
}

im_status im_strip_densities(const im_densities *problem, const im_forward_model *projection,
                             const double *start, const im_options *options, im_result *result,
                             im_error *error)
{
    im_pool pool = {0};
    im_scheme scheme;
    im_iterates iterates;
    im_status status = im_scheme_init(&scheme, problem, projection, &pool, error);
    double *iterate = im_pool_doubles(&pool, scheme.size);
    im_iterates_init(&iterates, &scheme, start, &pool);
    status = status == IM_OK && pool.failed ? im_fail_memory(error) : status;
    if (status == IM_OK) {
        im_scheme_start(&scheme, start, iterate);
        status = im_sweep(&scheme, &options->inversion, iterate, &iterates, &result->converged,
                          &pool, error);
    }
    if (status == IM_OK) {
        note_sweeps(&iterates, &scheme, result);
        status = problem->patches > 0
                     ? recover_patches(&scheme, &iterates, options, result, error)
                     : recover_population(&scheme, &iterates, 0, options, result, error);
    }
    if (problem->mixed_females && problem->known[IM_FEMALE] == NULL) {
        im_notes_add(&result->notes, IM_REMARK,
                     "single, pregnant and recovering females die at different rates: the female "
                     "hazard is their mean, weighted by the numbers in each state");
    }
    im_pool_free(&pool);
    return status;
}
