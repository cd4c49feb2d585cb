#include "io/scenario/lookup.h"

#include "io/table/numbers.h"
#include "numerics/interpolate.h"

#include <ctype.h>
#include <gsl/gsl_cblas.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>
#include <strings.h>

struct im_lookup {
    im_scenario *scenario;
    im_interpolant *interpolant;
    const char *range;
    im_function_table table;
    im_lookup *next;
};

typedef struct {
    size_t count;
    double *values; /* distinct and rising */
} axis;

static double look_up_two(void *data, double x, double y)
{
    const im_lookup *lookup = data;
    const double value = lookup->table.gives_slope ? im_interpolate_slope(lookup->interpolant, x)
                                                   : im_interpolate(lookup->interpolant, x, y);
    if (isnan(value)) {
        lookup->scenario->missed = lookup;
    }
    return isnan(value) && (lookup->table.zero_outside || lookup->scenario->zero_outside_tables)
               ? 0.0
               : value;
}

static double look_up_one(void *data, double x)
{
    return look_up_two(data, x, 0.0);
}

static axis axis_of(const im_number_table *table, size_t column, im_pool *pool)
{
    axis result = {.values = im_pool_doubles(pool, table->rows)};
    if (result.values == NULL) {
        return result;
    }
    for (size_t row = 0; row < table->rows; row++) {
        result.values[row] = table->values[row * table->columns + column];
    }
    gsl_sort(result.values, 1, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        if (result.count == 0 || result.values[row] > result.values[result.count - 1]) {
            result.values[result.count++] = result.values[row];
        }
    }
    return result;
}

static size_t place_on(axis points, double value)
{
    size_t low = 0;
    for (size_t high = points.count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(points.values[middle] <= value ? &low : &high) = middle;
    }
    return low;
}

/* Rows may come in any order, but each point of the grid must come exactly once. */
static double *arrange(im_scenario *scenario, const char *key, const char *path,
                       const im_number_table *table, size_t column, axis x, axis y)
{
    if (x.count * y.count > table->rows) {
        im_scenario_fail(
            scenario, "tables", key,
            "%s has %zu rows, but its %zu by %zu points need one row each; for a curve, "
            "name the column: \"file, column\"",
            path, table->rows, x.count, y.count);
        return NULL;
    }
    double *values = im_pool_filled(&scenario->pool, table->rows, NAN);
    for (size_t row = 0; values != NULL && row < table->rows; row++) {
        const double *cells = table->values + row * table->columns;
        double *value = &values[place_on(y, cells[1]) * x.count + place_on(x, cells[0])];
        if (!isnan(*value)) {
            im_scenario_fail(scenario, "tables", key, "%s:%zu: a second value at %g", path,
                             table->lines[row], cells[0]);
        }
        *value = cells[column];
    }
    return values;
}

void im_lookup_define(im_scenario *scenario, im_function_table table)
{
    im_pool *pool = &scenario->pool;
    const bool is_surface = table.y_count > 0;
    const char *range = im_pool_format(pool, "the table \"%s\" covers only %g to %g", table.name,
                                       table.x[0], table.x[table.x_count - 1]);
    im_lookup *lookup = im_pool_alloc(pool, 1, sizeof *lookup);
    if (!im_scenario_ok(scenario)) {
        return;
    }
    *lookup = (im_lookup){
        .scenario = scenario,
        .interpolant = is_surface ? im_interpolant_2d(table.x, table.x_count, table.y,
                                                      table.y_count, table.values)
                                  : im_interpolant_1d(table.x, table.values, table.x_count),
        .range = is_surface ? im_pool_format(pool, "%s by %g to %g", range, table.y[0],
                                             table.y[table.y_count - 1])
                            : range,
        .table = table,
        .next = scenario->lookups};
    if (lookup->interpolant == NULL) {
        pool->failed = true;
        return;
    }
    scenario->lookups = lookup;
    im_scenario_define(scenario, (im_function){table.name, is_surface ? NULL : look_up_one,
                                               is_surface ? look_up_two : NULL, lookup});
}

void im_lookup_define_slope(im_scenario *scenario, const char *name, const double *x,
                            const double *cumulative, size_t count, bool zero_outside)
{
    if (im_scenario_ok(scenario)) {
        im_lookup_define(scenario, (im_function_table){.name = name,
                                                       .x_count = count,
                                                       .x = x,
                                                       .values = cumulative,
                                                       .gives_slope = true,
                                                       .zero_outside = zero_outside});
    }
}

const im_function_table *im_lookup_table(const im_scenario *scenario, const char *name)
{
    const im_lookup *lookup = scenario->lookups;
    while (lookup != NULL && strcmp(lookup->table.name, name) != 0) {
        lookup = lookup->next;
    }
    return lookup != NULL ? &lookup->table : NULL;
}

static void define(im_scenario *scenario, const char *key, const char *path,
                   const im_number_table *table, size_t column, bool is_surface)
{
    im_pool *pool = &scenario->pool;
    const axis x = axis_of(table, 0, pool);
    const axis y = is_surface ? axis_of(table, 1, pool) : (axis){.count = 1};
    if (!im_scenario_ok(scenario) || x.count < 2 || (is_surface && y.count < 2)) {
        im_scenario_fail(scenario, "tables", key, "%s needs at least two points to an axis", path);
        return;
    }
    const double *values = arrange(scenario, key, path, table, column, x, y);
    if (im_scenario_ok(scenario)) {
        im_lookup_define(scenario, (im_function_table){.name = key,
                                                       .x_count = x.count,
                                                       .y_count = is_surface ? y.count : 0,
                                                       .x = x.values,
                                                       .y = y.values,
                                                       .values = values});
    }
}

const char *im_scenario_file(im_scenario *scenario, const char *name, size_t length)
{
    while (length > 0 && name[length - 1] == ' ') {
        length--;
    }
    const char *slash = strrchr(scenario->path, '/');
    const int folder = name[0] == '/' || slash == NULL ? 0 : (int)(slash - scenario->path) + 1;
    const char *path =
        im_pool_format(&scenario->pool, "%.*s%.*s", folder, scenario->path, (int)length, name);
    if (path != NULL) {
        im_texts_add(&scenario->census->sources, &scenario->census->pool, path);
    }
    return path;
}

static bool is_name(const char *text)
{
    const char *at = text;
    while (isalnum((unsigned char)*at) || *at == '_') {
        at++;
    }
    return *at == '\0' && isalpha((unsigned char)text[0]);
}

/* A column of ages is the argument, wherever it stands. */
static void put_ages_first(im_number_table *table)
{
    for (size_t column = 1; table->names != NULL && column < table->columns; column++) {
        if (strcasecmp(table->names[column], "age") == 0) {
            cblas_dswap((int)table->rows, table->values, (int)table->columns,
                        table->values + column, (int)table->columns);
            table->names[column] = table->names[0];
            table->names[0] = "age";
        }
    }
}

static void read_lookup(im_scenario *scenario, const im_ini_entry *entry)
{
    const char *comma = strrchr(entry->value, ',');
    const char *path =
        im_scenario_file(scenario, entry->value,
                         comma != NULL ? (size_t)(comma - entry->value) : strlen(entry->value));
    if (!is_name(entry->key)) {
        im_scenario_fail(scenario, "tables", entry->key,
                         "a name has letters, digits and \"_\" only");
    }
    im_number_table table = {0};
    im_error cause;
    if (im_scenario_ok(scenario) &&
        im_number_table_read(path, &scenario->pool, &table, &cause) != IM_OK) {
        im_scenario_fail(scenario, "tables", entry->key, "%s", cause.message);
    }
    if (!im_scenario_ok(scenario)) {
        return;
    }
    put_ages_first(&table);
    if (comma == NULL && (table.columns == 2 || table.columns == 3)) {
        define(scenario, entry->key, path, &table, table.columns - 1, table.columns == 3);
        return;
    }
    const char *wanted = comma != NULL ? comma + 1 + strspn(comma + 1, " ") : "";
    for (size_t column = 1; comma != NULL && table.names != NULL && column < table.columns;
         column++) {
        if (strcasecmp(table.names[column], wanted) == 0) {
            define(scenario, entry->key, path, &table, column, false);
            return;
        }
    }
    im_scenario_fail(
        scenario, "tables", entry->key,
        "%s has %zu columns and none after the first is called \"%s\"; write \"file, column\"",
        path, table.columns, wanted);
}

void im_lookups_read(im_scenario *scenario)
{
    for (size_t i = 0; i < scenario->ini.count; i++) {
        if (strcmp(scenario->ini.entries[i].section, "tables") == 0) {
            read_lookup(scenario, &scenario->ini.entries[i]);
        }
    }
}

const char *im_lookup_range(const im_lookup *lookup)
{
    return lookup->range;
}

void im_lookups_free(im_lookup *list)
{
    for (; list != NULL; list = list->next) {
        im_interpolant_free(list->interpolant);
    }
}
