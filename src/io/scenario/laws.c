#include "io/scenario/laws.h"

#include "io/scenario/coefficient.h"
#include "io/scenario/lookup.h"

#include <ctype.h>
#include <string.h>

/* These set up a simulation, or name files. */
static const char *const OTHER_SECTIONS = "grid|census|tables|data";

static bool is_in(const im_ini_entry *entry, const char *section)
{
    return strcmp(entry->section, section) == 0;
}

static bool is_sought(const im_scenario *scenario, const char *key)
{
    for (size_t i = 0; i < scenario->sought.count; i++) {
        if (strcmp(scenario->sought.items[i], key) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_known_rate(const im_scenario *scenario, const im_ini_entry *entry)
{
    const im_coefficient *read = scenario->coefficients;
    while (read != NULL && !(is_in(entry, read->section) && strcmp(read->key, entry->key) == 0)) {
        read = read->next;
    }
    return read != NULL && !is_sought(scenario, entry->key);
}

/* Of [history], only the size of the population before t = 0 is not in the initial state. */
static bool is_law(const im_scenario *scenario, const im_ini_entry *entry)
{
    if (is_in(entry, "history")) {
        return strcmp(entry->key, "population") == 0 && !scenario->skips_history;
    }
    return is_in(entry, "mortality") ? is_known_rate(scenario, entry)
                                     : im_find_choice(OTHER_SECTIONS, entry->section) == IM_UNSET;
}

static bool is_in_name(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static bool mentions(const char *formula, const char *name)
{
    for (const char *at = strstr(formula, name); at != NULL; at = strstr(at + 1, name)) {
        if ((at == formula || !is_in_name(at[-1])) && at[strlen(name)] == '(') {
            return true;
        }
    }
    return false;
}

static bool laws_call(const im_scenario *scenario, const char *function)
{
    for (size_t i = 0; i < scenario->ini.count; i++) {
        const im_ini_entry *entry = &scenario->ini.entries[i];
        if (mentions(entry->value, function) && is_law(scenario, entry)) {
            return true;
        }
    }
    return false;
}

static void warn_of_shared_table(const im_scenario *scenario, const char *name)
{
    for (const im_coefficient *read = scenario->coefficients; read != NULL; read = read->next) {
        if (strcmp(read->section, "mortality") == 0 && is_sought(scenario, read->key) &&
            mentions(read->text, name)) {
            im_notes_add(
                &scenario->census->notes, IM_WARNING,
                "a law calls the table \"%s\", as [mortality] %s does, so the census holds "
                "a part of the mortality that its inversion seeks",
                name, read->key);
        }
    }
}

static void keep_tables(const im_scenario *scenario, im_laws *laws, im_pool *pool)
{
    laws->tables = im_pool_alloc(pool, scenario->function_count, sizeof *laws->tables);
    for (size_t i = 0; laws->tables != NULL && i < scenario->function_count; i++) {
        const im_function_table *table = im_lookup_table(scenario, scenario->functions[i].name);
        if (table == NULL || !laws_call(scenario, table->name)) {
            continue;
        }
        const size_t rows = table->y_count > 0 ? table->y_count : 1;
        im_function_table kept = *table;
        kept.name = im_pool_text(pool, table->name);
        kept.x = im_pool_copy(pool, table->x, table->x_count, sizeof(double));
        kept.y = im_pool_copy(pool, table->y, table->y_count, sizeof(double));
        kept.values = im_pool_copy(pool, table->values, rows * table->x_count, sizeof(double));
        laws->tables[laws->table_count++] = kept;
        warn_of_shared_table(scenario, table->name);
    }
}

im_laws *im_scenario_laws(im_scenario *scenario)
{
    im_pool *pool = &scenario->census->pool;
    im_laws laws = {.mating_strength = scenario->options.simulation.mating_strength, .scale = 1.0};
    keep_tables(scenario, &laws, pool);
    const char *section = "";
    for (size_t i = 0; i < scenario->ini.count; i++) {
        const im_ini_entry *entry = &scenario->ini.entries[i];
        if (!is_law(scenario, entry)) {
            continue;
        }
        const char *heading = im_pool_format(&scenario->pool, "[%s]", entry->section);
        const char *line = im_pool_format(&scenario->pool, "%s = %s", entry->key, entry->value);
        if (!im_scenario_ok(scenario)) {
            return NULL;
        }
        if (!is_in(entry, section)) {
            im_texts_add(&laws.lines, pool, heading);
        }
        im_texts_add(&laws.lines, pool, line);
        section = entry->section;
    }
    im_laws *made = im_pool_copy(pool, &laws, 1, sizeof laws);
    return im_scenario_ok(scenario) ? made : NULL;
}

static const char *join_lines(const im_texts *lines, im_pool *pool)
{
    size_t length = 1;
    for (size_t i = 0; i < lines->count; i++) {
        length += strlen(lines->items[i]) + 1;
    }
    char *text = im_pool_alloc(pool, length, 1);
    char *end = text;
    for (size_t i = 0; text != NULL && i < lines->count; i++) {
        end = stpcpy(stpcpy(end, lines->items[i]), "\n");
    }
    return text;
}

static void refuse_other_keys(im_scenario *scenario)
{
    for (size_t i = 0; i < scenario->ini.count; i++) {
        const im_ini_entry *entry = &scenario->ini.entries[i];
        if (!is_in(entry, "mortality") && !is_law(scenario, entry)) {
            im_scenario_fail(scenario, entry->section, entry->key,
                             "is not a law; a census file gives its grid, its tables and its "
                             "initial state as datasets");
        }
    }
}

im_status im_scenario_open_laws(im_scenario *scenario, im_iterate *iterate, im_census *scratch,
                                im_error *error)
{
    const im_densities *densities = iterate->census;
    const size_t refine = iterate->refine;
    const im_grid grid = densities->grid;
    *scenario = (im_scenario){.path = "/laws/scenario",
                              .options = im_options_default(),
                              .census = scratch,
                              .error = error,
                              .iterate = iterate};
    im_simulation_options *options = &scenario->options.simulation;
    options->step = grid.step;
    options->time = im_grid_age(grid, densities->interval);
    options->refine = (long)refine;
    options->mating_strength = densities->laws->mating_strength;
    const char *text = join_lines(&densities->laws->lines, &scenario->pool);
    if (im_scenario_ok(scenario)) {
        scenario->status =
            im_ini_parse(scenario->path, text, &scenario->pool, &scenario->ini, error);
    }
    if (!im_scenario_ok(scenario)) {
        return scenario->status;
    }
    refuse_other_keys(scenario);
    for (size_t i = 0; i < densities->laws->table_count; i++) {
        im_lookup_define(scenario, densities->laws->tables[i]);
    }
    scratch->densities.kind = densities->kind;
    if (im_scenario_choice(scenario, "model", "kind", IM_MODEL_KINDS, (int)densities->kind) !=
        (int)densities->kind) {
        im_scenario_fail(scenario, "model", "kind", "the census is of kind %s",
                         im_model_name(densities->kind));
    }
    double max_age = 0.0;
    if (im_scenario_grid(scenario, &max_age).ages != (grid.ages - 1) * refine + 1) {
        im_scenario_fail(scenario, "model", "max_age", "the census's ages end at %g",
                         im_grid_age(grid, grid.ages - 1));
    }
    return scenario->status;
}

/* Whether a section of the laws has a key that begins so. */
static bool has_law(const im_laws *laws, const char *section, const char *stem)
{
    bool is_inside = false;
    for (size_t i = 0; i < laws->lines.count; i++) {
        const char *line = laws->lines.items[i] + strspn(laws->lines.items[i], " \t");
        if (line[0] == '[') {
            is_inside = strncmp(line, section, strlen(section)) == 0;
        } else if (is_inside && strncmp(line, stem, strlen(stem)) == 0) {
            return true;
        }
    }
    return false;
}

bool im_has_whole_series(const im_densities *census)
{
    const im_laws *laws = census->laws;
    const bool is_crowded = has_law(laws, "[mortality]", "crowding") ||
                            has_law(laws, "[mortality]", "period") ||
                            has_law(laws, "[fishing]", "q");
    return census->series_fault == NULL &&
           (census->crowding[IM_MALE] != NULL || census->crowding[IM_FEMALE] != NULL ||
            !is_crowded) &&
           (census->emigration != NULL || census->patches < 2 ||
            !has_law(laws, "[migration]", "native")) &&
           (census->excess[IM_FEMALE] != NULL || !has_law(laws, "[mortality]", "excess"));
}
