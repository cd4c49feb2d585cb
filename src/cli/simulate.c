/* invert-mortality simulate */
#include "cli.h"

static exit_status run(const request *asked)
{
    char by_default[FILENAME_MAX];
    name_after(asked->files[0], ".census.h5", by_default, sizeof by_default);
    im_census *census = NULL;
    im_error error;
    const exit_status status =
        im_census_simulate(asked->files[0], asked->options, &census, &error) == IM_OK
            ? deliver_census(census, asked->output != NULL ? asked->output : by_default)
            : report_failure(&error);
    im_census_free(census);
    return status;
}

const command SIMULATE_COMMAND = {
    .name = "simulate",
    .usage = "simulate SCENARIO.ini -o census.h5 [options]",
    .purpose = "Run a forward model and take its census.",
    .own_options = {"output", "threads"},
    .topics = {"simulation"},
    .run = run,
};
