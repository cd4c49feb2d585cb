/* The strip method on densities: sweep until the increments settle, then differentiate. */
#include "inverse/strip/strip.h"

#include "demography/from_hazard.h"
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

static void store_sweeps(const im_sweeps *sweeps, size_t ages, im_result *result)
{
    im_record *record = &result->record;
    im_record_axis(record, 0.0, 1.0, sweeps->count + 1, "1", "iterates/sweep");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_record_array(record, sweeps->iterates[sex],
                        im_matrix(sweeps->count + 1, "iterates/sweep", ages, "age", "1/year"),
                        "iterates/%s", im_sex_name(sex));
    }
    im_record_axis(record, 1.0, 1.0, sweeps->count, "1", "diagnostics/sweep");
    im_record_array(record, sweeps->change, im_vector(sweeps->count, "diagnostics/sweep", "1/year"),
                    "diagnostics/change");
    im_record_number(record, sweeps->contraction, "1", "diagnostics/contraction");
    im_record_integer(record, (long)sweeps->accelerated_from, "diagnostics/accelerated_from");
    if (sweeps->accelerated_from > 0) {
        im_notes_add(&result->notes, IM_REMARK,
                     "the sweeps after number %zu were accelerated by Anderson's method",
                     sweeps->accelerated_from);
    }
    result->converged = sweeps->converged;
    if (!sweeps->converged) {
        im_notes_add(&result->notes, IM_WARNING,
                     "the iteration did not converge: sweep %zu still changed the hazard by %.2g; "
                     "try more --max-sweeps or another --start",
                     sweeps->count, sweeps->change[sweeps->count - 1]);
    }
    if (sweeps->stiff) {
        im_notes_add(&result->notes, IM_WARNING,
                     "women mate faster than the step resolves, so the female hazard is only "
                     "first-order accurate");
    }
}

im_status im_strip_densities(const im_densities *problem, const double *start,
                             const im_options *options, im_result *result, im_error *error)
{
    im_pool pool = {0};
    im_sweeps sweeps;
    im_record_axis(&result->record, 0.0, problem->grid.step, problem->grid.ages, "years", "age");
    im_status status = im_sweep(problem, start, &options->inversion, &pool, &sweeps, error);
    if (status == IM_OK) {
        store_sweeps(&sweeps, problem->grid.ages, result);
    }
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        if (problem->known[sex] != NULL) {
            status = restate_known(problem, sex, &pool, result, error);
        } else if (problem->census[sex] != NULL) {
            status = im_recover_hazard(problem, sex, sweeps.increments[sex], &options->inversion,
                                       &pool, result, error);
            if (status == IM_OK) {
                doubt_births(sex, sweeps.increments[sex][0], problem->births[sex] != NULL, result);
            }
        }
    }
    if (problem->mixed_females && problem->known[IM_FEMALE] == NULL) {
        im_notes_add(&result->notes, IM_REMARK,
                     "single, pregnant and recovering females die at different rates: the female "
                     "hazard is their mean, weighted by the numbers in each state");
    }
    im_pool_free(&pool);
    return status;
}
