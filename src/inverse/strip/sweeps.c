#include "inverse/strip/sweeps.h"

#include "core/limits.h"
#include "inverse/strip/strips.h"
#include "inverse/strip/women.h"
#include "model/transport.h"
#include "numerics/anderson.h"
#include "numerics/difference.h"

#include <math.h>
#include <string.h>

/* A sweep that leaves more than this share of the change before it counts as slow. */
static const double SLOW = 0.2;
static const double ACCELERATED_DAMPING = 0.5;
enum { REMEMBERED_SWEEPS = 8 };

typedef struct {
    const im_densities *problem;
    double *cumulative[IM_SEXES]; /* the current iterate, as L; one array, males first */
    double *previous[IM_SEXES];   /* what the sweep started from, likewise */
    im_anderson mixer;
    double *finite; /* its workspace */
    im_forward forward;
    im_women women;
} iteration;

typedef struct {
    const im_densities *problem;
    int sex;
    const double *births;
} entrants;

static double undying_entrants(void *context, size_t age, const double *cumulative)
{
    (void)cumulative;
    const entrants *cohorts = context;
    const im_densities *problem = cohorts->problem;
    return im_entry_size(im_initial_density(problem, cohorts->sex), cohorts->births,
                         problem->interval, age) *
           exp(-im_known_loss(problem, cohorts->sex, age));
}

static im_status update_sex(iteration *state, int sex, double *increments, im_error *error)
{
    const im_densities *problem = state->problem;
    entrants cohorts = {problem, sex, problem->births[sex]};
    const bool with_pregnancy = sex == IM_FEMALE && problem->model != NULL;
    if (with_pregnancy || cohorts.births == NULL) {
        const im_status status = im_forward_run(&state->forward, problem, state->cumulative, error);
        if (status != IM_OK) {
            return status;
        }
        cohorts.births = state->forward.births[sex];
    }
    im_march_strips(problem->census[sex], problem->grid.ages, problem->interval,
                    with_pregnancy ? im_undying_women : undying_entrants,
                    with_pregnancy ? (void *)&state->women : &cohorts, increments,
                    state->cumulative[sex]);
    return IM_OK;
}

/* Between the mean hazards over each step. */
static double largest_change(im_grid grid, const double *before, const double *after)
{
    double largest = 0.0;
    for (size_t i = 1; i < grid.ages && isfinite(before[i]) && isfinite(after[i]); i++) {
        const double hazard = (after[i] - after[i - 1]) / grid.step;
        const double earlier = (before[i] - before[i - 1]) / grid.step;
        largest = fmax(largest, fabs(hazard - earlier) / fmax(1.0, fabs(hazard)));
    }
    return largest;
}

static im_status begin(iteration *state, const double *start, im_pool *pool, im_sweeps *sweeps,
                       im_error *error)
{
    const im_densities *problem = state->problem;
    const size_t ages = problem->grid.ages;
    double *current = im_pool_doubles(pool, IM_SEXES * ages);
    double *previous = im_pool_doubles(pool, IM_SEXES * ages);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (problem->census[sex] != NULL && problem->known[sex] == NULL) {
            sweeps->increments[sex] = im_pool_filled(pool, ages, NAN);
            sweeps->iterates[sex] = im_pool_copy(pool, start, ages, sizeof *start);
        }
        if (pool->failed) {
            return im_fail_memory(error);
        }
        state->cumulative[sex] = current + (size_t)sex * ages;
        state->previous[sex] = previous + (size_t)sex * ages;
        im_cumulative_hazard(problem->grid,
                             problem->known[sex] != NULL ? problem->known[sex] : start,
                             state->cumulative[sex]);
    }
    if (problem->model == NULL) {
        return IM_OK;
    }
    if (problem->interval * problem->model->mothers.count > IM_MOST_VALUES) {
        return im_fail(error, IM_BAD_INPUT,
                       "%zu steps of time by %zu ages of mothers are more than the limit of %d",
                       problem->interval, problem->model->mothers.count, IM_MOST_VALUES);
    }
    const im_status status = im_forward_init(&state->forward, problem, true, pool, error);
    return status == IM_OK ? im_women_init(&state->women, problem, &state->forward, pool, error)
                           : status;
}

/* Appends the current hazards, and their change, to the history of the iteration. */
static im_status keep_iterate(const iteration *state, im_pool *pool, im_sweeps *sweeps,
                              im_error *error)
{
    const im_grid grid = state->problem->grid;
    const size_t row = sweeps->count + 1;
    sweeps->change = im_pool_extend(pool, sweeps->change, sweeps->count, sizeof(double));
    double change = 0.0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (sweeps->iterates[sex] == NULL) {
            continue;
        }
        sweeps->iterates[sex] =
            im_pool_extend(pool, sweeps->iterates[sex], row, grid.ages * sizeof(double));
        if (pool->failed) {
            return im_fail_memory(error);
        }
        im_differentiate(state->cumulative[sex], NULL, grid.ages, grid.step,
                         sweeps->iterates[sex] + row * grid.ages, NULL);
        change = fmax(change, largest_change(grid, state->previous[sex], state->cumulative[sex]));
    }
    sweeps->change[sweeps->count++] = change;
    return IM_OK;
}

static im_status sweep_once(iteration *state, im_pool *pool, im_sweeps *sweeps, im_error *error)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        memcpy(state->previous[sex], state->cumulative[sex],
               state->problem->grid.ages * sizeof(double));
        if (sweeps->increments[sex] != NULL) {
            const im_status status = update_sex(state, sex, sweeps->increments[sex], error);
            if (status != IM_OK) {
                return status;
            }
        }
    }
    return keep_iterate(state, pool, sweeps, error);
}

/* Chooses where the next sweep starts, other than at the last one's outcome. Nodes past a pole are
 * left out: they stay infinite. */
static void mix(iteration *state, bool accelerate, double damping)
{
    const size_t size = IM_SEXES * state->problem->grid.ages;
    double *point = state->previous[0];
    double *outcome = state->cumulative[0];
    double *finite = state->finite;
    for (size_t i = 0; i < size; i++) {
        const bool usable = isfinite(point[i]) && isfinite(outcome[i]);
        finite[i] = usable ? outcome[i] : 0.0;
        point[i] = usable ? point[i] : 0.0;
    }
    state->mixer.seen = accelerate ? state->mixer.seen : 0;
    im_anderson_step(&state->mixer, point, finite, damping);
    for (size_t i = 0; i < size; i++) {
        outcome[i] = finite[i] == outcome[i] ? point[i] : outcome[i];
    }
}

/* The geometric mean of the last few ratios of changes, as the ratio itself may swing. The first
 * change measures only the starting guess, and the last may be mere rounding. */
static double contraction_of(const double *change, size_t count)
{
    enum { MOST_RATIOS = 6 };
    const double rounding = 1e-12;
    while (count > 2 && change[count - 1] < rounding) {
        count--;
    }
    if (count < 2) {
        return NAN;
    }
    const size_t ratios = count == 2 ? 1 : count - 2 < MOST_RATIOS ? count - 2 : MOST_RATIOS;
    return pow(change[count - 1] / change[count - 1 - ratios], 1.0 / (double)ratios);
}

/* Between sweeps. The paper's scheme does nothing here. */
static void steer(iteration *state, const im_inversion_options *options, im_sweeps *sweeps)
{
    const size_t count = sweeps->count;
    const bool is_slow = count >= 2 && sweeps->change[count - 1] > SLOW * sweeps->change[count - 2];
    if (sweeps->accelerated_from == 0 && (options->iteration == IM_ITERATION_ANDERSON ||
                                          (options->iteration == IM_ITERATION_AUTO && is_slow))) {
        sweeps->accelerated_from = count;
    }
    const bool accelerate = sweeps->accelerated_from > 0;
    const double damping = !isnan(options->damping) ? options->damping
                           : accelerate             ? ACCELERATED_DAMPING
                                                    : 1.0;
    if (accelerate || damping < 1.0) {
        mix(state, accelerate, damping);
    }
}

im_status im_sweep(const im_densities *problem, const double *start,
                   const im_inversion_options *options, im_pool *pool, im_sweeps *sweeps,
                   im_error *error)
{
    *sweeps = (im_sweeps){0};
    const size_t size = IM_SEXES * problem->grid.ages;
    iteration state = {.problem = problem, .finite = im_pool_doubles(pool, size)};
    im_status status = im_anderson_init(&state.mixer, size, REMEMBERED_SWEEPS, pool, error);
    if (status == IM_OK) {
        status = begin(&state, start, pool, sweeps, error);
    }
    while (status == IM_OK && !sweeps->converged && sweeps->count < (size_t)options->max_sweeps) {
        if (sweeps->count > 0) {
            steer(&state, options, sweeps);
        }
        status = sweep_once(&state, pool, sweeps, error);
        /* Without a model nothing looks ahead, and one sweep is exact. */
        sweeps->converged =
            status == IM_OK &&
            (problem->model == NULL || sweeps->change[sweeps->count - 1] <= options->tolerance);
    }
    if (status == IM_NUMERICAL_ERROR && sweeps->count > 0) {
        status = IM_OK; /* it diverged so far that the model overflows: report that as such */
    }
    sweeps->contraction = contraction_of(sweeps->change, sweeps->count);
    sweeps->stiff = sweeps->converged && state.forward.stiff_strips > 0;
    return status;
}
