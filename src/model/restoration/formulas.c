#include "model/restoration/formulas.h"

#include <math.h>

im_side_of_box im_side_of_cells(const im_restoration *model, im_run cells)
{
    const im_grid grid = model->run.grid;
    return (im_side_of_box){im_grid_age(grid, cells.first),
                            im_grid_age(grid, cells.first + cells.count), cells.count};
}

im_box im_box_of_state(const im_subject *subject,
                       double (*function)(const void *subject, const double *point))
{
    const im_restoration *model = subject->model;
    const im_state *state = &model->states[subject->state];
    const im_run entry = subject->state < IM_PREGNANT ? im_restoration_ages(model, subject->state)
                                                      : im_restoration_entry(model, subject->state);
    return (im_box){function,
                    subject,
                    {[IM_AT_ENTRY] = im_side_of_cells(model, entry),
                     [IM_AT_DURATION] = im_side_of_cells(model, (im_run){0, state->durations}),
                     [IM_AT_FATHER] = im_side_of_cells(model, state->fathers)}};
}

static double age_at(const double *point)
{
    return point[IM_AT_ENTRY] + point[IM_AT_DURATION];
}

static bool is_alive(const im_restoration *model, const double *point)
{
    return age_at(point) <= im_grid_age(model->run.grid, model->run.grid.ages - 1);
}

double im_initial_density_at(const im_restoration *model, int state, const double *point)
{
    const im_formulas *formulas = &model->formulas;
    const double arguments[] = {age_at(point), point[IM_AT_DURATION], point[IM_AT_FATHER]};
    return formulas->history[state] != NULL && is_alive(model, point)
               ? formulas->value(formulas->history[state], arguments)
               : 0.0;
}

double im_density_of_subject(const void *subject, const double *point)
{
    const im_subject *about = subject;
    return im_initial_density_at(about->model, about->state, point);
}

double im_rate_at_point(const im_restoration *model, const im_rate *rate, const double *point)
{
    if (rate == NULL) {
        return 0.0;
    }
    const double along[IM_AXES] = {age_at(point), point[IM_AT_DURATION], point[IM_AT_FATHER]};
    double arguments[IM_AXES + 2] = {0.0};
    size_t count = 0;
    for (int axis = 0; axis < IM_AXES; axis++) {
        if (rate->cells[axis].count > 0) {
            arguments[count++] = along[axis];
        }
    }
    arguments[count] = point[IM_AT_TIME];
    arguments[count + 1] = point[IM_AT_SIZE];
    return rate->scale * model->formulas.value(rate->data, arguments);
}

double im_death_rate_at(const im_restoration *model, int state, const double *point)
{
    const int sex = state == IM_MALES ? IM_MALE : IM_FEMALE;
    const double age = age_at(point);
    return is_alive(model, point) ? model->formulas.value(model->formulas.hazard[sex], &age) +
                                        im_rate_at_point(model, model->crowding[sex], point) +
                                        im_rate_at_point(model, model->excess[state], point)
                                  : INFINITY;
}
