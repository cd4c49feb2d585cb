#include "model/tabulate.h"

#include <gsl/gsl_cblas.h>
#include <stdio.h>

enum { MOST_CLASSES = 256 };

/* Every `stride`-th of some nodes, or classes of that many cells. */
typedef struct {
    size_t stride, count;
} classes;

static classes classes_of(size_t cells)
{
    const size_t stride = (cells + MOST_CLASSES - 1) / MOST_CLASSES;
    return (classes){stride, (cells + stride - 1) / stride};
}

/* A state's people by age and by one of its axes, summed over the other. */
static void tabulate(const im_renewal *run, const im_state *state, int axis, double scale,
                     im_record *record)
{
    const size_t fathers = state->fathers.count > 0 ? state->fathers.count : 1;
    const im_run cells = axis == IM_BY_FATHER ? state->fathers : (im_run){0, state->durations};
    if (cells.count == 0) {
        return;
    }
    const classes rows = classes_of(run->grid.ages);
    const classes columns = classes_of(cells.count);
    im_pool pool = {0};
    double *table = im_pool_doubles(&pool, rows.count * columns.count);
    for (size_t row = 0; table != NULL && row < rows.count; row++) {
        const double *people =
            im_renewal_cohort(run, row * rows.stride, IM_OLDER_SIDE) + state->first;
        for (size_t i = 0; i < state->count; i++) {
            const size_t cell = axis == IM_BY_FATHER ? i % fathers : i / fathers;
            table[row * columns.count + cell / columns.stride] += scale * people[i];
        }
    }
    const char *name = axis == IM_BY_FATHER ? "father" : "duration";
    char labels[128];
    snprintf(labels, sizeof labels, "state/%s/%s", state->name, name);
    im_record_axis(record, im_grid_age(run->grid, cells.first),
                   im_grid_age(run->grid, columns.stride), columns.count, "years", "%s", labels);
    im_record_array(record, table,
                    im_matrix(rows.count, "state/table_age", columns.count, labels, "persons/year"),
                    "state/%s/by_%s", state->name, name);
    record->pool.failed |= pool.failed;
    im_pool_free(&pool);
}

void im_tabulate_states(const im_renewal *run, double scale, im_record *record, im_notes *notes)
{
    if (!im_renewal_is_resolved(run)) {
        im_notes_add(notes, IM_WARNING,
                     "people change state faster than the step resolves, at up to %.3g per year; "
                     "use a step below %.3g",
                     run->fastest, 1.0 / run->fastest);
    }
    const im_grid grid = run->grid;
    const classes rows = classes_of(grid.ages);
    double *density = im_pool_doubles(&record->pool, grid.ages);
    im_record_axis(record, 0.0, grid.step, grid.ages, "years", "state/age");
    im_record_axis(record, 0.0, im_grid_age(grid, rows.stride), rows.count, "years",
                   "state/table_age");
    for (size_t i = 0; density != NULL && i < run->state_count; i++) {
        const im_state *state = &run->states[i];
        im_renewal_profile(run, (im_run){i, 1}, density);
        cblas_dscal((int)grid.ages, scale, density, 1);
        im_record_array(record, density, im_vector(grid.ages, "state/age", "persons/year"),
                        "state/%s/density", state->name);
        tabulate(run, state, IM_BY_DURATION, scale, record);
        tabulate(run, state, IM_BY_FATHER, scale, record);
    }
}
