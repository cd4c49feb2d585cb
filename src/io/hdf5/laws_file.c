#include "io/hdf5/laws_file.h"

#include "core/limits.h"

#include <string.h>

enum { LONGEST_NAME = 64 };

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
    read_states(reader, grid, &laws);
    return im_pool_copy(reader->pool, &laws, 1, sizeof laws);
}

void im_laws_record(const im_laws *laws, im_grid grid, im_record *record)
{
    im_record_texts(record, &laws->lines, "laws/scenario");
    im_record_number(record, laws->mating_strength, "1", "laws@mating_strength");
    im_record_number(record, laws->scale, "1", "laws@population_scale");
    im_record_number(record, laws->step, "years", "laws@step");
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
