#include "io/hdf5/laws_file.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

enum { LONGEST_NAME = 100 };

static double optional_amount(im_h5_reader *reader, const char *name, double fallback)
{
    const double *value =
        im_h5_has(reader, name) ? im_amounts_read(reader, name, im_scalar(NULL)) : NULL;
    return value != NULL ? *value : fallback;
}

/* A list of names, each of which becomes part of a path. */
static im_texts read_names(im_h5_reader *reader, const char *list)
{
    const im_texts names = im_h5_texts(reader, list);
    for (size_t i = 0; i < names.count && im_h5_ok(reader); i++) {
        const char *name = names.items[i];
        const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
        if (length == 0 || length > LONGEST_NAME || name[length] != '\0') {
            im_h5_fail(reader, list, "\"%s\" is no name: use small letters, digits and \"_\"",
                       name);
        }
        for (size_t k = 0; k < i; k++) {
            if (strcmp(names.items[k], name) == 0) {
                im_h5_fail(reader, list, "names \"%s\" twice", name);
            }
        }
    }
    return names;
}

static void read_states(im_h5_reader *reader, im_grid grid, im_laws *laws)
{
    const im_texts names = read_names(reader, "initial@states");
    laws->states = im_pool_alloc(reader->pool, names.count, sizeof *laws->states);
    size_t values = 0;
    for (size_t i = 0; i < names.count && im_h5_ok(reader); i++) {
        const char *path = im_pool_format(reader->pool, "initial/%s", names.items[i]);
        if (path == NULL) {
            return;
        }
        const im_layout found = im_h5_shape(reader, path);
        const size_t cells = found.rank == 2 ? found.shape[1] : 1;
        values += grid.ages * cells;
        if (values > IM_MOST_VALUES) {
            im_h5_fail(reader, path, "brings the states above the limit of %d values",
                       IM_MOST_VALUES);
        }
        const im_layout wanted =
            found.rank == 2 ? im_table_of(grid.ages, cells) : im_row_of(grid.ages);
        laws->states[laws->state_count++] =
            (im_initial_state){names.items[i], cells, im_amounts_read(reader, path, wanted)};
    }
}

static const char *table_path(im_h5_reader *reader, const char *name, const char *part)
{
    const char *path = im_pool_format(reader->pool, "laws/tables/%s%s", name, part);
    return path != NULL ? path : "laws";
}

static const double *read_finite(im_h5_reader *reader, const char *path, im_layout layout)
{
    const double *values = im_h5_numbers(reader, path, layout);
    for (size_t i = 0; values != NULL && i < im_layout_length(&layout); i++) {
        if (!isfinite(values[i])) {
            im_h5_fail(reader, path, "the value at [%zu] is not finite", i);
            break;
        }
    }
    return values;
}

static const double *read_axis(im_h5_reader *reader, const char *path, size_t *count)
{
    const im_layout found = im_h5_shape(reader, path);
    *count = im_layout_length(&found);
    const double *points = read_finite(reader, path, im_row_of(*count));
    bool rises = points != NULL && *count >= 2;
    for (size_t i = 1; rises && i < *count; i++) {
        rises = points[i] > points[i - 1];
    }
    if (!rises) {
        im_h5_fail(reader, path, "must have two points or more, each above the last");
    }
    return points;
}

static im_function_table read_table(im_h5_reader *reader, const char *name)
{
    im_function_table table = {.name = name};
    table.x = read_axis(reader, table_path(reader, name, "/x"), &table.x_count);
    if (im_h5_has(reader, table_path(reader, name, "/y"))) {
        table.y = read_axis(reader, table_path(reader, name, "/y"), &table.y_count);
    } else {
        table.gives_slope = optional_amount(reader, table_path(reader, name, "@slope"), 0.0) > 0.0;
    }
    table.zero_outside =
        optional_amount(reader, table_path(reader, name, "@zero_outside"), 0.0) > 0.0;
    table.values = read_finite(reader, table_path(reader, name, "/values"),
                               im_table_of(table.y_count > 0 ? table.y_count : 1, table.x_count));
    return table;
}

static void read_tables(im_h5_reader *reader, im_laws *laws)
{
    const im_texts names =
        im_h5_has(reader, "laws/tables") ? read_names(reader, "laws/tables@names") : (im_texts){0};
    laws->tables = im_pool_alloc(reader->pool, names.count, sizeof *laws->tables);
    for (size_t i = 0; i < names.count && im_h5_ok(reader); i++) {
        laws->tables[laws->table_count++] = read_table(reader, names.items[i]);
    }
}

const im_laws *im_laws_read(im_h5_reader *reader, im_grid grid)
{
    if (!im_h5_has(reader, "laws")) {
        return NULL;
    }
    im_laws laws = {.lines = im_h5_texts(reader, "laws/scenario")};
    laws.mating_strength = optional_amount(reader, "laws@mating_strength", 1.0);
    laws.scale = optional_amount(reader, "laws@population_scale", 1.0);
    if (laws.scale == 0.0) {
        im_h5_fail(reader, "laws@population_scale", "must be positive");
    }
    laws.step = optional_amount(reader, "laws@step", 0.0);
    if (laws.step > grid.step * (1.0 + 1e-6)) {
        im_h5_fail(reader, "laws@step", "must not exceed the step of /age, %g", grid.step);
    }
    read_tables(reader, &laws);
    read_states(reader, grid, &laws);
    return im_pool_copy(reader->pool, &laws, 1, sizeof laws);
}

static void record_tables(const im_laws *laws, im_record *record)
{
    im_texts names = {0};
    for (size_t i = 0; i < laws->table_count; i++) {
        const im_function_table *table = &laws->tables[i];
        const bool is_surface = table->y_count > 0;
        const im_layout by_x = im_vector(table->x_count, NULL, NULL);
        im_texts_add(&names, &record->pool, table->name);
        im_record_array(record, table->x, by_x, "laws/tables/%s/x", table->name);
        im_record_array(record, is_surface ? table->y : NULL, im_row_of(table->y_count),
                        "laws/tables/%s/y", table->name);
        im_record_array(record, table->values,
                        is_surface ? im_table_of(table->y_count, table->x_count) : by_x,
                        "laws/tables/%s/values", table->name);
        im_record_integer(record, table->gives_slope, "laws/tables/%s@slope", table->name);
        im_record_integer(record, table->zero_outside, "laws/tables/%s@zero_outside", table->name);
    }
    if (laws->table_count > 0) {
        im_record_texts(record, &names, "laws/tables@names");
    }
}

void im_laws_record(const im_laws *laws, im_grid grid, im_record *record)
{
    im_record_texts(record, &laws->lines, "laws/scenario");
    im_record_number(record, laws->mating_strength, "1", "laws@mating_strength");
    im_record_number(record, laws->scale, "1", "laws@population_scale");
    im_record_number(record, laws->step, "years", "laws@step");
    record_tables(laws, record);
    im_texts names = {0};
    for (size_t i = 0; i < laws->state_count; i++) {
        const im_initial_state *state = &laws->states[i];
        im_texts_add(&names, &record->pool, state->name);
        im_record_borrow(record, state->people,
                         state->cells > 1
                             ? im_matrix(grid.ages, "age", state->cells, NULL, "persons/year")
                             : im_vector(grid.ages, "age", "persons/year"),
                         "initial/%s", state->name);
    }
    im_record_texts(record, &names, "initial@states");
}
