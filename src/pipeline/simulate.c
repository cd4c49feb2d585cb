/* A scenario to a census. */
#include "pipeline/describe.h"
#include "pipeline/finish.h"
#include "pipeline/models.h"

im_status im_census_simulate(const char *scenario_path, const im_options *options,
                             im_census **census, im_error *error)
{
    *census = im_census_create();
    if (*census == NULL) {
        return im_fail_memory(error);
    }
    im_scenario scenario;
    im_status status = im_scenario_open(&scenario, scenario_path, options, *census, error);
    if (status == IM_OK) {
        scenario.skips_history =
            im_scenario_choice(&scenario, "history", "start", "given|equilibrium", 0) == 1;
        status = im_model_of(&scenario)->simulate(&scenario);
    }
    if (status == IM_OK) {
        im_census_describe(*census);
    }
    im_scenario_close(&scenario);
    return im_census_finish(census, status, error);
}
