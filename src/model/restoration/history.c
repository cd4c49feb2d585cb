#include "model/restoration/history.h"

#include "model/restoration/formulas.h"

#include <math.h>

enum { SAMPLES = 20000 };

static size_t tau_3(const im_restoration *model)
{
    return model->mothers.first + model->gestation + model->recovery;
}

/* In nodes, and no further than the last. */
static size_t tau_4(const im_restoration *model)
{
    const size_t node = tau_3(model) + model->mothers.count;
    return node < model->run.grid.ages ? node : model->run.grid.ages - 1;
}

static void measure_formulas(const im_restoration *model, im_history *history, im_pool *pool)
{
    const im_subject single = {.model = model, .state = IM_SINGLE};
    im_box young = im_box_of_state(&single, im_density_of_subject);
    young.sides[IM_AT_ENTRY] = im_side_of_cells(model, (im_run){0, tau_4(model)});
    history->most_single = im_box_supremum(&young, SAMPLES);
    double error = 0.0;
    for (int state = IM_PREGNANT; state <= IM_RECOVERING; state++) {
        const im_subject busy = {.model = model, .state = state};
        if (model->formulas.history[state] != NULL) {
            const im_box box = im_box_of_state(&busy, im_density_of_subject);
            const im_integral_estimate most = im_box_integrate_supremum(&box, IM_AT_FATHER, pool);
            history->most_busy = fmax(history->most_busy, most.value);
            error = fmax(error, most.error);
        }
    }
    history->error = history->most_busy > 0.0 ? error / history->most_busy : 0.0;
}

/* The people in one cell: of the age at entry, of the duration, and of the father's age. */
static double in_cell(const im_restoration *model, int state, const size_t cell[IM_AXES])
{
    const size_t age = im_restoration_entry(model, state).first + cell[0] + cell[1] + 1;
    return age < model->run.grid.ages
               ? im_renewal_cohort(&model->run, age,
                                   IM_OLDER_SIDE)[model->states[state].first +
                                                  cell[1] * model->fathers.count + cell[2]]
               : 0.0;
}

/* How far the parabola through three cells along an axis rises above the highest, within it. */
static double rise_within(const im_restoration *model, int state, const size_t top[IM_AXES],
                          size_t axis, size_t count)
{
    const size_t points = count < 3 ? count : 3;
    const size_t below = top[axis] > 0 ? top[axis] - 1 : 0;
    const size_t first = below + points <= count ? below : count - points;
    double y[3] = {0.0};
    for (size_t i = 0; i < points; i++) {
        size_t cell[IM_AXES] = {top[0], top[1], top[2]};
        cell[axis] = first + i;
        y[i] = in_cell(model, state, cell);
    }
    const double bend = points == 3 ? y[0] - 2.0 * y[1] + y[2] : 0.0;
    const double slope =
        points > 1 ? y[1] - y[0] + bend * ((double)(top[axis] - first) - 0.5) : 0.0;
    const double reach = bend < 0.0 ? fmin(0.5, -fabs(slope) / bend) : 0.5;
    return fabs(slope) * reach + bend * reach * reach / 2.0;
}

/* The cells' centres miss a supremum on the edge by half a step, so it is extrapolated. The error
 * given is all of that correction. */
static im_integral_estimate integral_of_largest(const im_restoration *model, int state)
{
    const size_t counts[] = {model->mothers.count, model->states[state].durations};
    im_integral_estimate sum = {0.0, 0.0};
    for (size_t father = 0; father < model->fathers.count; father++) {
        size_t top[IM_AXES] = {0, 0, father};
        double largest = 0.0;
        for (size_t i = 0; i < counts[0] * counts[1]; i++) {
            const size_t cell[IM_AXES] = {i / counts[1], i % counts[1], father};
            if (in_cell(model, state, cell) > largest) {
                largest = in_cell(model, state, cell);
                top[0] = cell[0];
                top[1] = cell[1];
            }
        }
        double highest = largest;
        for (size_t axis = 0; largest > 0.0 && axis < 2; axis++) {
            highest *= 1.0 + rise_within(model, state, top, axis, counts[axis]) / largest;
        }
        sum.value += highest / model->run.grid.step;
        sum.error += (highest - largest) / model->run.grid.step;
    }
    return sum;
}

static void measure_cohorts(const im_restoration *model, im_history *history)
{
    const im_renewal *run = &model->run;
    for (size_t age = 0; age <= tau_4(model); age++) {
        history->most_single =
            fmax(history->most_single, im_renewal_cohort(run, age, IM_OLDER_SIDE)[IM_SINGLE]);
    }
    for (int state = IM_PREGNANT; state <= IM_RECOVERING; state++) {
        const im_integral_estimate most = integral_of_largest(model, state);
        if (most.value > history->most_busy) {
            history->most_busy = most.value;
            /* The second term is for the equilibrium's own error. */
            history->error = most.error / most.value + pow(run->fastest * run->grid.step, 2.0) +
                             pow((double)model->mothers.count, -2.0);
        }
    }
}

im_history im_history_of(const im_restoration *model, bool perturbed, im_pool *pool)
{
    const im_renewal *run = &model->run;
    im_history history = {0};
    for (size_t s = 0; s < IM_RESTORATION_STATES; s++) {
        history.initial[s] = im_renewal_total(run, (im_run){s, 1});
    }
    for (size_t age = tau_3(model); age < tau_4(model); age++) {
        history.single_returning += run->grid.step / 2.0 *
                                    (im_renewal_cohort(run, age, IM_OLDER_SIDE)[IM_SINGLE] +
                                     im_renewal_cohort(run, age + 1, IM_OLDER_SIDE)[IM_SINGLE]);
    }
    if (run->settled) {
        measure_cohorts(model, &history);
        for (size_t i = 0; i < IM_RECONCILABLE; i++) {
            history.mismatch[i] = perturbed ? NAN : 0.0;
        }
    } else {
        measure_formulas(model, &history, pool);
        im_reconcile(model, history.mismatch);
    }
    return history;
}
