#include "io/scenario/scenario.h"

#include "core/limits.h"
#include "io/scenario/coefficient.h"
#include "io/scenario/lookup.h"
#include "io/scenario/published.h"
#include "io/table/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *const COMMON_KEYS[] = {
    "model.kind", "model.max_age", "grid.step", "history.start",
    "census.*",   "tables.*",      "data.*",    NULL};

void im_scenario_fail(im_scenario *scenario, const char *section, const char *key,
                      const char *format, ...)
{
    if (!im_scenario_ok(scenario)) {
        return;
    }
    char cause[sizeof scenario->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const im_ini_entry *entry = im_ini_find(&scenario->ini, section, key);
    char line[32] = "";
    if (entry != NULL) {
        snprintf(line, sizeof line, ":%zu", entry->line);
    }
    scenario->status = im_fail(scenario->error, IM_BAD_INPUT, "%s%s: [%s] %s: %s", scenario->path,
                               line, section, key, cause);
}

bool im_scenario_ok(im_scenario *scenario)
{
    if (scenario->status == IM_OK && (scenario->pool.failed || scenario->census->pool.failed)) {
        scenario->status = im_fail_memory(scenario->error);
    }
    return scenario->status == IM_OK;
}

/* Whether a list has the entry's key. If not, appends the keys that its section does have. */
static bool is_listed(const im_ini_entry *entry, const char *const *keys, char *known, size_t size)
{
    const size_t length = strlen(entry->section);
    for (; *keys != NULL; keys++) {
        if (strncmp(*keys, entry->section, length) != 0 || (*keys)[length] != '.') {
            continue;
        }
        const char *key = *keys + length + 1;
        const size_t fixed = strcspn(key, "*");
        if (strncmp(key, entry->key, fixed + (key[fixed] == '\0')) == 0) {
            return true;
        }
        const size_t used = strlen(known);
        snprintf(known + used, size - used, "%s%s", used > 0 ? ", " : "", key);
    }
    return false;
}

void im_scenario_allow(im_scenario *scenario, const char *const *keys)
{
    for (size_t i = 0; i < scenario->ini.count; i++) {
        const im_ini_entry *entry = &scenario->ini.entries[i];
        char known[512] = "";
        if (!is_listed(entry, COMMON_KEYS, known, sizeof known) &&
            !is_listed(entry, keys, known, sizeof known)) {
            im_scenario_fail(
                scenario, entry->section, entry->key, "%s%s",
                known[0] != '\0' ? "unknown key; this section has " : "unknown section", known);
        }
    }
}

int im_scenario_choice(im_scenario *scenario, const char *section, const char *key,
                       const char *choices, int fallback)
{
    const im_ini_entry *entry = im_ini_find(&scenario->ini, section, key);
    const int choice = entry != NULL ? im_find_choice(choices, entry->value) : fallback;
    if (choice == IM_UNSET && entry == NULL) {
        im_scenario_fail(scenario, section, key, "missing; give %s", choices);
    } else if (choice == IM_UNSET) {
        im_scenario_fail(scenario, section, key, "must be %s, not \"%s\"", choices, entry->value);
    }
    return choice == IM_UNSET ? 0 : choice;
}

void im_scenario_define(im_scenario *scenario, im_function function)
{
    im_function *functions = im_pool_extend(&scenario->pool, scenario->functions,
                                            scenario->function_count, sizeof function);
    if (functions != NULL) {
        functions[scenario->function_count++] = function;
        scenario->functions = functions;
    }
}

const char *im_scenario_call(im_scenario *scenario, const char *function, const char *argument)
{
    for (size_t i = 0; i < scenario->function_count; i++) {
        if (strcmp(scenario->functions[i].name, function) == 0) {
            return im_pool_format(&scenario->pool, "%s(%s)", function, argument);
        }
    }
    return NULL;
}

im_grid im_scenario_grid(im_scenario *scenario, double *max_age)
{
    const double step = scenario->options.simulation.step;
    *max_age = im_scenario_number(scenario, "model", "max_age", NULL);
    const double refine = (double)scenario->options.simulation.refine;
    const double cells = refine * floor(*max_age / step * (1.0 + 1e-9));
    if (isnan(step)) {
        im_scenario_fail(scenario, "grid", "step", "missing");
    } else if (*max_age > IM_OLDEST_AGE) {
        im_scenario_fail(scenario, "model", "max_age", "the limit is %d years", IM_OLDEST_AGE);
    } else if (cells / refine + 1 < IM_FEWEST_AGES || cells + 1 > IM_MOST_AGES) {
        im_scenario_fail(scenario, "grid", "step",
                         "%g gives %.0f ages up to max_age %g; there must be from %d to %d", step,
                         cells + 1, *max_age, IM_FEWEST_AGES, IM_MOST_AGES);
    }
    return im_scenario_ok(scenario) ? (im_grid){step / refine, (size_t)cells + 1} : (im_grid){0};
}

size_t im_scenario_steps(im_scenario *scenario, const char *section, const char *key, double years,
                         double other_span)
{
    const double step = scenario->options.simulation.step;
    const size_t refine = (size_t)scenario->options.simulation.refine;
    size_t steps = 0;
    if (!(years > 0.0)) {
        im_scenario_fail(scenario, section, key, isnan(years) ? "missing" : "must be positive");
    } else if (years / step * (double)refine > IM_MOST_STEPS) {
        im_scenario_fail(scenario, section, key, "%g years are %.0f steps; the limit is %d", years,
                         years / step * (double)refine, IM_MOST_STEPS);
    } else if (!im_whole_steps(years, step, &steps) || steps == 0) {
        const double common = im_common_step(years, other_span > 0.0 ? other_span : years, step);
        im_scenario_fail(scenario, section, key,
                         "%g is not a whole number of steps of %g; %s %.10g", years, step,
                         isnan(common) ? "the nearest that is, is" : "use step =",
                         isnan(common) ? step * fmax(1.0, round(years / step)) : common);
    }
    return im_scenario_ok(scenario) ? steps * refine : 0;
}

void im_scenario_take_option(im_scenario *scenario, const im_ini_entry *entry, const char *topic,
                             im_options *options)
{
    char name[64];
    snprintf(name, sizeof name, "%s", entry->key);
    for (char *at = strchr(name, '_'); at != NULL; at = strchr(at, '_')) {
        *at = '-';
    }
    im_error cause;
    if (!im_option_in_topic(name, topic)) {
        im_scenario_fail(scenario, entry->section, entry->key,
                         "unknown key; this section takes the %s options", topic);
    } else if (im_options_set(options, name, entry->value, &cause) != IM_OK) {
        im_scenario_fail(scenario, entry->section, entry->key, "%s", cause.message);
    }
}

static void take_options(im_scenario *scenario, const im_options *overrides)
{
    for (size_t i = 0; i < scenario->ini.count; i++) {
        const im_ini_entry *entry = &scenario->ini.entries[i];
        if (strcmp(entry->section, "census") == 0 ||
            (strcmp(entry->section, "grid") == 0 && strcmp(entry->key, "step") == 0)) {
            im_scenario_take_option(scenario, entry, "simulation", &scenario->options);
        }
    }
    if (scenario->status == IM_OK) {
        scenario->status = im_options_copy(&scenario->options, overrides, scenario->error);
    }
}

im_status im_scenario_open(im_scenario *scenario, const char *path, const im_options *overrides,
                           im_census *census, im_error *error)
{
    *scenario = (im_scenario){
        .path = path, .options = im_options_default(), .census = census, .error = error};
    im_texts_add(&census->sources, &census->pool, path);
    char *text = NULL;
    scenario->status = im_text_read(path, &scenario->pool, &text, error);
    if (im_scenario_ok(scenario)) {
        scenario->status = im_ini_parse(path, text, &scenario->pool, &scenario->ini, error);
    }
    if (im_scenario_ok(scenario)) {
        take_options(scenario, overrides);
        im_published_read(scenario);
        im_lookups_read(scenario);
    }
    return scenario->status;
}

void im_scenario_close(im_scenario *scenario)
{
    im_coefficients_free(scenario->coefficients);
    im_lookups_free(scenario->lookups);
    im_pool_free(&scenario->options.pool);
    im_pool_free(&scenario->pool);
}
