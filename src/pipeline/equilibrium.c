/* A scenario to its equilibrium. */
#include "pipeline/finish.h"
#include "pipeline/models.h"
#include "pipeline/stability.h"

#include <math.h>

static im_status find_equilibrium(im_scenario *scenario, im_result *result)
{
    im_simulation_options *options = &scenario->options.simulation;
    if (isnan(options->time)) {
        options->time = options->step; /* no census is taken, so none need be described */
    }
    scenario->skips_history = true;
    const im_status status = im_model_of(scenario)->equilibrium(scenario, result);
    const im_census *census = scenario->census;
    if (status == IM_OK && census->densities.kind != IM_TWO_SEX && !result->record.pool.failed) {
        im_examine_stability(scenario, result);
    }
    im_record_text(&result->record, im_model_name(census->densities.kind), "@model");
    im_record_text(&result->record, scenario->path, "@scenario");
    for (size_t i = 0; i < census->sources.count; i++) {
        im_texts_add(&result->sources, &result->record.pool, census->sources.items[i]);
    }
    return status;
}

im_status im_equilibrium(const char *scenario_path, const im_options *options, im_result **result,
                         im_error *error)
{
    im_census *census = im_census_create(); /* holds what the scenario's reader samples */
    *result = im_result_create(NULL);
    im_status status = census != NULL && *result != NULL ? IM_OK : im_fail_memory(error);
    if (status == IM_OK) {
        im_scenario scenario;
        status = im_scenario_open(&scenario, scenario_path, options, census, error);
        if (status == IM_OK) {
            status = find_equilibrium(&scenario, *result);
        }
        im_scenario_close(&scenario);
    }
    im_census_free(census);
    return im_result_finish(result, status, error);
}
