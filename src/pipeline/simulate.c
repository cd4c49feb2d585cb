/* A scenario to a census. */
#include "model/two_sex/simulate.h"
#include "io/scenario/two_sex.h"
#include "pipeline/describe.h"
#include "pipeline/finish.h"

static im_status simulate(im_scenario *scenario)
{
    double *cumulative[IM_SEXES] = {NULL};
    im_scenario_choice(scenario, "model", "kind", "two-sex", 0);
    im_status status = im_scenario_read_two_sex(scenario, cumulative);
    if (status != IM_OK) {
        return status;
    }
    status = im_two_sex_simulate(scenario->census, cumulative, &scenario->options.simulation,
                                 scenario->error);
    if (status != IM_OK) {
        im_error_locate(scenario->error, "%s", scenario->path);
        return status;
    }
    im_census_describe(scenario->census);
    return IM_OK;
}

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
        status = simulate(&scenario);
    }
    im_scenario_close(&scenario);
    return im_census_finish(census, status, error);
}
