#include "pipeline/stability.h"

#include "model/patches/existence.h"
#include "model/steady/stability.h"
#include "pipeline/models.h"

#include <math.h>

/* Of im_stability_work: a second or two. Beyond it a longer step is tried, up to this many times.
 */
static const double AFFORDABLE = 1e8;
enum { MOST_COARSENING = 16, MOST_COMPARED = 3 };
/* If no longer step fits the model. */
static const double MOST_WORK = 1e9;

/* The scenario, read again. Stability is judged at populations that the user has not asked for, so
 * a formula that fails there must cost only the verdict. */
typedef struct {
    im_census *scratch;
    im_scenario scenario;
    im_error error;
    im_renewal *run;
    double time; /* at which the rates are held */
} trial;

/* Returns whether the model can be read at that multiple of its step. Close it in any case. */
static bool open_trial(trial *again, const im_scenario *first, size_t coarsening)
{
    *again = (trial){.scratch = im_census_create(), .time = first->options.simulation.time};
    im_scenario *scenario = &again->scenario;
    /* It borrows the entries and the tables, so no file is read twice. */
    *scenario = (im_scenario){.path = first->path,
                              .ini = first->ini,
                              .options.simulation = first->options.simulation,
                              .census = again->scratch,
                              .skips_history = true,
                              .error = &again->error};
    if (again->scratch == NULL) {
        scenario->status = im_fail_memory(&again->error);
        return false;
    }
    for (size_t i = 0; i < first->function_count; i++) {
        im_scenario_define(scenario, first->functions[i]);
    }
    im_simulation_options *options = &scenario->options.simulation;
    options->time = options->step = first->census->densities.grid.step * (double)coarsening;
    options->refine = 1;
    again->scratch->densities.kind = first->census->densities.kind;
    again->run = im_companion_read(scenario);
    return im_scenario_ok(scenario);
}

/* Keeps the first error, be it a formula's or the solver's. */
static bool survives(trial *again, im_status status, const im_error *cause)
{
    if (im_scenario_ok(&again->scenario) && status != IM_OK) {
        again->scenario.status = im_fail(&again->error, status, "%s", cause->message);
    }
    return again->scenario.status == IM_OK;
}

static void close_trial(trial *again, im_result *result)
{
    result->record.pool.failed |= again->scenario.status == IM_NO_MEMORY ||
                                  again->scenario.pool.failed || again->scratch->pool.failed;
    im_scenario_close(&again->scenario);
    im_census_free(again->scratch);
}

static void leave_undecided(const char *path, const char *state, const char *cause,
                            im_result *result)
{
    im_record_text(&result->record, "undecided", "%s@stability", path);
    im_notes_add(&result->notes, IM_REMARK, "the stability of the %s is undecided: %s", state,
                 cause);
}

static void examine_empty_state(const im_scenario *first, im_result *result)
{
    trial again;
    im_pool *pool = &again.scenario.pool;
    im_steady rare = {0};
    im_existence test = {0};
    im_error cause = {0};
    const bool has_patches = first->census->densities.kind == IM_PATCHES;
    if (open_trial(&again, first, 1) &&
        survives(&again, im_steady_when_rare(again.run, again.time, pool, &rare, &cause), &cause) &&
        (!has_patches ||
         survives(&again, im_existence_test(again.run, pool, &test, &cause), &cause))) {
        if (has_patches) {
            im_existence_report_empty(&test, im_rates_use_population(again.run->rates), result);
        }
        im_stability_report_empty(&rare, again.run->grid, result);
    } else {
        leave_undecided("empty", "empty state", again.error.message, result);
    }
    close_trial(&again, result);
}

/* The least multiple of the step that is affordable and divides the life span, or else the greatest
 * that does the last. */
static size_t choose_coarsening(const im_scenario *first, im_result *result)
{
    const size_t cells = first->census->densities.grid.ages - 1;
    size_t chosen = 1;
    double work = INFINITY;
    for (size_t coarsening = 1; work > AFFORDABLE && coarsening <= MOST_COARSENING; coarsening++) {
        if (cells % coarsening != 0) {
            continue;
        }
        trial again;
        if (open_trial(&again, first, coarsening)) {
            chosen = coarsening;
            work = im_stability_work(again.run);
        }
        close_trial(&again, result);
    }
    return chosen;
}

static bool find_mode(trial *again, const im_record *found, im_mode *mode)
{
    im_renewal *run = again->run;
    im_pool *pool = &again->scenario.pool;
    im_error cause = {0};
    im_steady state = {.growth = *im_record_find(found, "growth_rate")->values,
                       .births = im_pool_copy(pool, im_record_find(found, "births")->values,
                                              run->lines, sizeof(double)),
                       .population = im_pool_copy(pool, im_record_find(found, "population")->values,
                                                  run->groups, sizeof(double))};
    im_status status = pool->failed ? im_fail_memory(&cause) : IM_OK;
    if (im_stability_work(run) > MOST_WORK) {
        status = im_fail(&cause, IM_BAD_INPUT, "the grid is too fine; use a larger --step");
    }
    if (status == IM_OK) {
        status = im_steady_polish(run, again->time, pool, &state, &cause);
    }
    if (status == IM_OK) {
        status =
            state.outcome == IM_STEADY_FOUND
                ? im_stability_find(run, again->time, &state, mode, &cause)
                : im_fail(&cause, IM_NUMERICAL_ERROR, "it is lost at a step of %g", run->grid.step);
    }
    return survives(again, status, &cause);
}

/* The change of the rate on a coarser grid, taken to be of first order, as it is when a jump falls
 * inside a cell. NaN if no coarser grid fits the model or resolves the mode. */
static double error_of_step(const im_scenario *first, size_t coarsening, double rate,
                            im_result *result)
{
    const size_t cells = first->census->densities.grid.ages - 1;
    double error = NAN;
    for (size_t factor = 2; isnan(error) && factor <= MOST_COMPARED; factor++) {
        if (cells % (coarsening * factor) != 0) {
            continue;
        }
        trial again;
        im_mode mode = {0};
        if (open_trial(&again, first, coarsening * factor) &&
            find_mode(&again, &result->record, &mode) && im_mode_is_resolved(&mode)) {
            error = fabs(mode.rate / again.run->grid.step - rate) / (double)(factor - 1);
        }
        close_trial(&again, result);
    }
    return error;
}

static void examine_state(const im_scenario *first, im_result *result)
{
    const size_t coarsening = choose_coarsening(first, result);
    trial again;
    im_mode mode = {0};
    if (open_trial(&again, first, coarsening) && find_mode(&again, &result->record, &mode)) {
        const im_grid grid = again.run->grid;
        im_stability_report(
            &mode, grid, error_of_step(first, coarsening, mode.rate / grid.step, result), result);
        if (coarsening > 1) {
            im_notes_add(&result->notes, IM_REMARK, "that was found at a step of %g, to save time",
                         grid.step);
        }
    } else {
        leave_undecided("", "state", again.error.message, result);
    }
    close_trial(&again, result);
}

void im_examine_stability(const im_scenario *scenario, im_result *result)
{
    if (im_record_find(&result->record, "births") != NULL) {
        examine_state(scenario, result);
    }
    examine_empty_state(scenario, result);
}
