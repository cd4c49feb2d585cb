/* Simulating and inverting in a line each. Both stop the test if they fail. */
#ifndef TESTS_SUPPORT_RUNS_H
#define TESTS_SUPPORT_RUNS_H

#include "core/census.h"
#include "core/result.h"
#include "support/support.h"

#define REFERENCE(name) SOURCE_ROOT "/tests/reference/" name
#define SCENARIO(name) SOURCE_ROOT "/data/scenarios/" name

/* `settings` as for options_from. */
im_census *simulated(const char *scenario_path, const char *settings);
im_result *inverted(const im_census *census, const char *settings);

/* One number of a result, at a path given as for printf. */
double number_at(const im_result *result, const char *path, ...) IM_PRINTF(2, 3);

/* Whether a warning of the result contains some text. */
bool warns(const im_result *result, const char *part);

#endif
