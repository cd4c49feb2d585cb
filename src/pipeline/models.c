#include "pipeline/models.h"

#include "io/scenario/laws.h"
#include "io/scenario/parity.h"
#include "io/scenario/patches.h"
#include "io/scenario/restoration.h"
#include "io/scenario/two_sex.h"
#include "model/enumerate.h"
#include "model/project.h"
#include "model/steady/steady.h"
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

/* The companion models are all runs of model/renewal.h, and so differ only in this. */
static const struct {
    im_renewal *(*read)(im_scenario *scenario);
    im_status (*simulate)(im_renewal *run, const im_simulation_options *options, im_census *census,
                          im_error *error);
    im_status (*equilibrium)(im_renewal *run, im_result *result, im_error *error);
} COMPANIONS[] = {
    [IM_PARITY] = {im_scenario_read_parity, im_parity_simulate, im_parity_equilibrium},
    [IM_RESTORATION] = {im_scenario_read_restoration, im_restoration_simulate,
                        im_restoration_equilibrium},
    [IM_PATCHES] = {im_scenario_read_patches, im_patches_simulate, im_patches_equilibrium},
};

im_renewal *im_companion_read(im_scenario *scenario)
{
    return COMPANIONS[scenario->census->densities.kind].read(scenario);
}

/* Gives a census of densities what its inversion needs, while the cohorts are those of t = 0. */
static void keep_laws(im_scenario *scenario, const im_renewal *run)
{
    const im_simulation_options *options = &scenario->options.simulation;
    im_census *census = scenario->census;
    im_laws *laws = im_scenario_laws(scenario);
    if (laws != NULL) {
        laws->step = run->grid.step;
        laws->scale = im_population_scale(run, options->population);
        im_keep_initial_state(run, (size_t)options->refine, laws, &census->pool);
    }
    census->densities.laws = laws;
}

static im_status simulate_companion(im_scenario *scenario)
{
    const im_model_kind kind = scenario->census->densities.kind;
    im_renewal *run = im_companion_read(scenario);
    im_error cause = {0};
    if (im_scenario_ok(scenario) && scenario->skips_history) {
        im_steady steady;
        outcome(scenario, im_steady_find(run, 0.0, &scenario->pool, &steady, &cause), &cause);
        if (steady.outcome != IM_STEADY_FOUND) {
            refuse_start(scenario);
        }
    }
    if (im_scenario_ok(scenario) && scenario->census->kind == IM_DENSITIES) {
        keep_laws(scenario, run);
    }
    return im_scenario_ok(scenario)
               ? outcome(scenario,
                         COMPANIONS[kind].simulate(run, &scenario->options.simulation,
                                                   scenario->census, &cause),
                         &cause)
               : scenario->status;
}

static im_status settle_companion(im_scenario *scenario, im_result *result)
{
    const im_model_kind kind = scenario->census->densities.kind;
    im_renewal *run = im_companion_read(scenario);
    im_error cause = {0};
    return im_scenario_ok(scenario)
               ? outcome(scenario, COMPANIONS[kind].equilibrium(run, result, &cause), &cause)
               : scenario->status;
}

const im_model *im_model_of(im_scenario *scenario)
{
    static const im_model TWO_SEX = {simulate_two_sex, settle_two_sex};
    static const im_model COMPANION = {simulate_companion, settle_companion};
    const int kind = im_scenario_choice(scenario, "model", "kind", IM_MODEL_KINDS, IM_TWO_SEX);
    scenario->census->densities.kind = (im_model_kind)kind;
    return kind == IM_TWO_SEX ? &TWO_SEX : &COMPANION;
}
