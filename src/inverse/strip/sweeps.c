#include "inverse/strip/sweeps.h"

#include "numerics/anderson.h"

#include <math.h>
#include <string.h>

/* A sweep that leaves more than this share of the change before it counts as slow. */
static const double SLOW = 0.2;
static const double ACCELERATED_DAMPING = 0.5;
enum { REMEMBERED_SWEEPS = 8 };

typedef struct {
    double *point, *outcome; /* where the last sweep began and ended */
    im_anderson mixer;
    double *finite; /* its workspace */
} iteration;

/* Chooses where the next sweep starts, other than at the last one's outcome. Nodes past a pole are
 * left out: they stay infinite. */
static void mix(iteration *state, bool accelerate, double damping)
{
    const size_t size = state->mixer.size;
    double *point = state->point;
    double *outcome = state->outcome;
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

/* Between sweeps. The paper's scheme does nothing here. */
static void steer(iteration *state, const im_inversion_options *options, im_iterates *sweeps)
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

im_status im_sweep(im_scheme *scheme, const im_inversion_options *options, double *iterate,
                   im_iterates *iterates, bool *converged, im_pool *pool, im_error *error)
{
    iteration state = {im_pool_doubles(pool, scheme->size), iterate,
                       .finite = im_pool_doubles(pool, scheme->size)};
    im_status status = im_anderson_init(&state.mixer, scheme->size, REMEMBERED_SWEEPS, pool, error);
    *converged = false;
    while (status == IM_OK && !*converged && iterates->count < (size_t)options->max_sweeps) {
        if (iterates->count > 0) {
            steer(&state, options, iterates);
        }
        memcpy(state.point, iterate, scheme->size * sizeof *iterate);
        status = im_scheme_sweep(scheme, iterate, true, error);
        if (status == IM_OK) {
            const double change = im_iterates_add(iterates, scheme, state.point, iterate, pool);
            *converged = !im_scheme_iterates(scheme) || change <= options->tolerance;
            status = pool->failed ? im_fail_memory(error) : IM_OK;
        }
    }
    /* If it diverged so far that the model overflows, that is reported as divergence. */
    return status == IM_NUMERICAL_ERROR && iterates->count > 0 ? IM_OK : status;
}
