#include "pipeline/models.h"

#include "io/scenario/parity.h"
#include "io/scenario/patches.h"
#include "io/scenario/restoration.h"
#include "io/scenario/two_sex.h"
#include "model/steady.h"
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
    if (im_scenario_read_two_sex(scenario, cumulative) != IM_OK) {
        return scenario->status;
    }
    return outcome(scenario,
                   im_two_sex_equilibrium(&scenario->census->densities, cumulative,
                                          scenario->options.simulation.mating_strength, result,
                                          &cause),
                   &cause);
}

/* Whether a companion model that was read can run, from its equilibrium if it is to start there. */
static bool is_ready(im_scenario *scenario, im_renewal *run)
{
    if (im_scenario_ok(scenario) && scenario->skips_history) {
        im_steady steady;
        im_error cause = {0};
        if (outcome(scenario, im_steady_find(run, 0.0, &scenario->pool, &steady, &cause), &cause) ==
                IM_OK &&
            steady.outcome != IM_STEADY_FOUND) {
            refuse_start(scenario);
        }
    }
    return im_scenario_ok(scenario);
}

static im_status simulate_parity(im_scenario *scenario)
{
    im_parity model;
    im_error cause = {0};
    im_scenario_read_parity(scenario, &model);
    return is_ready(scenario, &model.run)
               ? outcome(scenario,
                         im_parity_simulate(&model, &scenario->options.simulation, scenario->census,
                                            &cause),
                         &cause)
               : scenario->status;
}

static im_status settle_parity(im_scenario *scenario, im_result *result)
{
    im_parity model;
    im_error cause = {0};
    return im_scenario_read_parity(scenario, &model) == IM_OK
               ? outcome(scenario, im_parity_equilibrium(&model, result, &cause), &cause)
               : scenario->status;
}

static im_status simulate_restoration(im_scenario *scenario)
{
    im_restoration model;
    im_error cause = {0};
    im_scenario_read_restoration(scenario, &model);
    return is_ready(scenario, &model.run)
               ? outcome(scenario,
                         im_restoration_simulate(&model, &scenario->options.simulation,
                                                 scenario->census, &cause),
                         &cause)
               : scenario->status;
}

static im_status settle_restoration(im_scenario *scenario, im_result *result)
{
    im_restoration model;
    im_error cause = {0};
    return im_scenario_read_restoration(scenario, &model) == IM_OK
               ? outcome(scenario, im_restoration_equilibrium(&model, result, &cause), &cause)
               : scenario->status;
}

static im_status simulate_patches(im_scenario *scenario)
{
    im_patches model;
    im_error cause = {0};
    im_scenario_read_patches(scenario, &model);
    return is_ready(scenario, &model.run)
               ? outcome(scenario,
                         im_patches_simulate(&model, &scenario->options.simulation,
                                             scenario->census, &cause),
                         &cause)
               : scenario->status;
}

static im_status settle_patches(im_scenario *scenario, im_result *result)
{
    im_patches model;
    im_error cause = {0};
    return im_scenario_read_patches(scenario, &model) == IM_OK
               ? outcome(scenario, im_patches_equilibrium(&model, result, &cause), &cause)
               : scenario->status;
}

static const im_model MODELS[] = {
    [IM_TWO_SEX] = {simulate_two_sex, settle_two_sex},
    [IM_PARITY] = {simulate_parity, settle_parity},
    [IM_RESTORATION] = {simulate_restoration, settle_restoration},
    [IM_PATCHES] = {simulate_patches, settle_patches},
};

const im_model *im_model_of(im_scenario *scenario)
{
    const int kind = im_scenario_choice(scenario, "model", "kind", IM_MODEL_KINDS, IM_TWO_SEX);
    scenario->census->densities.kind = (im_model_kind)kind;
    return &MODELS[kind];
}
