/* invert-mortality simulate */
#include "cli.h"

static im_status simulate(const request *asked, im_census **census, im_error *error)
{
    return im_census_simulate(asked->files[0], asked->options, census, error);
}

static exit_status run(const request *asked)
{
    return deliver_census(asked, simulate);
}

const command SIMULATE_COMMAND = {
    .name = "simulate",
    .usage = "simulate SCENARIO.ini -o census.h5 [options]",
    .purpose = "Run a forward model and take its census.",
    .own_options = {"output", "threads"},
    .topics = {"simulation"},
    .run = run,
};
