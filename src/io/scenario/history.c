#include "io/scenario/history.h"

#include "io/scenario/jumps.h"

#include <math.h>

enum { AGE, TIME };

static void find_jumps(const im_sampler *sampler, int sex)
{
    im_scenario *scenario = sampler->coefficient->scenario;
    im_census *census = scenario->census;
    im_two_sex *model = census->densities.model;
    const double step = census->densities.grid.step;
    bool is_unhandled = false;
    const im_jump_list by_age = im_jumps_along(sampler, AGE, &scenario->pool);
    for (size_t i = 0; i < by_age.count; i++) {
        const im_jump *jump = &by_age.items[i];
        if (im_jump_continues(sampler, jump, 0.0)) {
            im_jumps_add(&model->standing_jumps[sex], jump->at[AGE], step, &census->pool);
        } else if (im_jump_continues(sampler, jump, 1.0)) {
            im_jumps_add(&model->moving_jumps[sex], jump->at[AGE] - jump->at[TIME], step,
                         &census->pool);
        } else {
            is_unhandled |= jump->cell > 0;
        }
    }
    const im_jump_list by_time = im_jumps_along(sampler, TIME, &scenario->pool);
    for (size_t i = 0; i < by_time.count; i++) {
        const im_jump *jump = &by_time.items[i];
        is_unhandled |= im_jump_continues(sampler, jump, 0.0);
    }
    if (is_unhandled) {
        im_notes_add(&census->notes, IM_WARNING,
                     "the %s history jumps neither at a fixed age nor between cohorts, so the "
                     "solution is only first-order accurate",
                     im_sex_name(sex));
    }
}

/* Gives each node that lies on a jump the value from the older side. */
static void take_older_side(const im_sampler *sampler, im_jumps jumps, double speed, size_t row,
                            double *values)
{
    const im_axis *ages = &sampler->axis[AGE];
    const double time = sampler->axis[TIME].at[row];
    for (size_t i = 0; i < jumps.count; i++) {
        const double age = jumps.ages[i] + speed * time;
        size_t node = 0;
        if (age >= 0.0 && im_whole_steps(age, ages->step, &node) && node + 1 < ages->count) {
            const double at[] = {ages->at[node] + IM_NUDGE * ages->step, time};
            values[node] = im_coefficient_value(sampler->coefficient, at);
        }
    }
}

void im_history_sample(im_coefficient *density, int sex, double max_age)
{
    if (density == NULL) {
        return;
    }
    im_scenario *scenario = density->scenario;
    im_densities *problem = &scenario->census->densities;
    const im_two_sex *model = problem->model;
    const im_grid grid = problem->grid;
    const size_t rows = im_history_rows(problem);
    const im_axis ages =
        im_axis_of(scenario, 0.0, grid.step, im_living_ages(grid, model->age_limit[sex]));
    const im_axis times = im_axis_of(scenario, -im_grid_age(grid, rows - 1), grid.step, rows);
    problem->history[sex] = im_pool_doubles(&scenario->census->pool, rows * grid.ages);
    if (!im_scenario_ok(scenario)) {
        return;
    }
    ages.at[ages.count - 1] = fmin(ages.at[ages.count - 1], max_age); /* whatever the rounding */
    times.at[rows - 1] = 0.0;
    im_sampler sampler = im_sampler_open(density, ages, times);
    if (im_scenario_ok(scenario) && im_may_jump(density)) {
        find_jumps(&sampler, sex);
    }
    for (size_t row = 0; im_scenario_ok(scenario) && row < rows; row++) {
        double *values = problem->history[sex] + row * grid.ages;
        im_sampler_line(&sampler, AGE, row, values);
        take_older_side(&sampler, model->standing_jumps[sex], 0.0, row, values);
        take_older_side(&sampler, model->moving_jumps[sex], 1.0, row, values);
    }
    im_sampler_close(&sampler);
}
