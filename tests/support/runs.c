#include "support/runs.h"

#include <stdio.h>
#include <string.h>

im_census *simulated(const char *scenario_path, const char *settings)
{
    im_options *options = options_from(settings);
    im_census *census = NULL;
    im_error error;
    require_ok(im_census_simulate(scenario_path, options, &census, &error), &error);
    im_options_free(options);
    return census;
}

im_result *inverted(const im_census *census, const char *settings)
{
    im_options *options = options_from(settings);
    im_result *result = NULL;
    im_error error;
    require_ok(im_invert(census, options, &result, &error), &error);
    im_options_free(options);
    return result;
}

double number_at(const im_result *result, const char *path, ...)
{
    char name[256];
    va_list arguments;
    va_start(arguments, path);
    vsnprintf(name, sizeof name, path, arguments);
    va_end(arguments);
    const double *values = im_result_array(result, name, NULL);
    cr_assert_not_null(values, "the result has no %s", name);
    return values != NULL ? *values : NAN;
}

bool warns(const im_result *result, const char *part)
{
    for (size_t i = 0; im_result_note(result, IM_WARNING, i) != NULL; i++) {
        if (strstr(im_result_note(result, IM_WARNING, i), part) != NULL) {
            return true;
        }
    }
    return false;
}
