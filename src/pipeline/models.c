#include "pipeline/models.h"

#include "io/scenario/two_sex.h"
#include "model/two_sex/equilibrium.h"
#include "model/two_sex/simulate.h"

/* A formula that failed during a run has said where. A model's own error still lacks the file. */
static im_status outcome(im_scenario *scenario, im_status status, const im_error *cause)
{
    if (scenario->status == IM_OK && status != IM_OK) {
        scenario->status =
            im_fail(scenario->error, status, "%s: %s", scenario->path, cause->message);
    }
    return scenario->status;
}

/* Whether [history] start asks for the equilibrium in place of the densities. */
static bool starts_at_equilibrium(im_scenario *scenario)
{
    return im_scenario_choice(scenario, "history", "start", "given|equilibrium", 0) == 1;
}

static void refuse_start(im_scenario *scenario)
{
    im_scenario_fail(scenario, "history", "start",
                     "these rates have no equilibrium to start from; give the densities");
}

static im_status simulate_two_sex(im_scenario *scenario)
{
    im_census *census = scenario->census;
    const im_simulation_options *options = &scenario->options.simulation;
    double *cumulative[IM_SEXES] = {NULL};
    im_error cause = {0};
    scenario->skips_history = starts_at_equilibrium(scenario);
    if (im_scenario_read_two_sex(scenario, cumulative) == IM_OK && scenario->skips_history) {
        outcome(scenario,
                im_two_sex_start_at_equilibrium(&census->densities, cumulative,
                                                options->mating_strength, &census->pool, &cause),
                &cause);
        if (census->densities.history[IM_MALE] == NULL) {
            refuse_start(scenario);
        }
    }
    return im_scenario_ok(scenario)
               ? outcome(scenario, im_two_sex_simulate(census, cumulative, options, &cause), &cause)
               : scenario->status;
}

static im_status settle_two_sex(im_scenario *scenario, im_result *result)
{
    double *cumulative[IM_SEXES] = {NULL};
    im_error cause = {0};
    scenario->skips_history = true;
    if (im_scenario_read_two_sex(scenario, cumulative) != IM_OK) {
        return scenario->status;
    }
    return outcome(scenario,
                   im_two_sex_equilibrium(&scenario->census->densities, cumulative,
                                          scenario->options.simulation.mating_strength, result,
                                          &cause),
                   &cause);
}

static const im_model MODELS[] = {
    [IM_TWO_SEX] = {simulate_two_sex, settle_two_sex},
};

const im_model *im_model_of(im_scenario *scenario)
{
    const int kind = im_scenario_choice(scenario, "model", "kind", IM_MODEL_KINDS, IM_TWO_SEX);
    scenario->census->densities.kind = (im_model_kind)kind;
    return &MODELS[kind];
}
