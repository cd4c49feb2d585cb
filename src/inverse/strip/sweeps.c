#include "inverse/strip/sweeps.h"

#include "numerics/anderson.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

/* A sweep that leaves more than this share of the change before it counts as slow. */
static const double SLOW = 0.2;
/* A change below this that rises may be the model's, which found a step in L or lost one. */
static const double NEAR_LIMIT = 1e-4;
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
static void steer(iteration *state, const im_inversion_options *options, im_iterates *iterates)
{
    const bool accelerate = options->iteration == IM_ITERATION_ANDERSON;
    const double damping = !isnan(options->damping) ? options->damping
                           : accelerate             ? ACCELERATED_DAMPING
                                                    : 1.0;
    iterates->accelerated_from = accelerate ? 1 : 0;
    if (accelerate || damping < 1.0) {
        mix(state, accelerate, damping);
    }
}

static bool is_slow(const im_iterates *iterates, double share)
{
    const size_t count = iterates->count;
    return count >= 2 && iterates->change[count - 1] > share * iterates->change[count - 2];
}

/* Of sweeps that have run out. The change is relative, so that of a diverging run levels off near
 * 1. */
static im_progress trend(const im_iterates *iterates)
{
    const double last = im_last_change(iterates);
    const double least = gsl_stats_min(iterates->change, 1, iterates->count);
    const double factor = im_iterates_contraction(iterates);
    if (last <= 2.0 * least && !(factor > 0.98)) {
        return IM_UNFINISHED;
    }
    return last > 0.1 || (last > 10.0 * least && factor > 1.0) ? IM_DIVERGED : IM_STALLED;
}

im_status im_sweep(im_scheme *scheme, const im_inversion_options *options, double *iterate,
                   im_iterates *iterates, im_progress *progress, im_pool *pool, im_error *error)
{
    iteration state = {im_pool_doubles(pool, scheme->size), iterate,
                       .finite = im_pool_doubles(pool, scheme->size)};
    im_status status = im_anderson_init(&state.mixer, scheme->size, REMEMBERED_SWEEPS, pool, error);
    while (status == IM_OK) {
        memcpy(state.point, iterate, scheme->size * sizeof *iterate);
        status = im_scheme_sweep(scheme, iterate, true, error);
        if (status != IM_OK) {
            *progress = IM_DIVERGED;
            return status == IM_NUMERICAL_ERROR && iterates->count > 0 ? IM_OK : status;
        }
        const double change = im_iterates_add(iterates, scheme, state.point, iterate, pool);
        if (pool->failed) {
            return im_fail_memory(error);
        }
        if (!im_scheme_iterates(scheme) || change <= options->tolerance) {
            *progress = IM_SETTLED;
            return IM_OK;
        }
        if (iterates->count >= (size_t)options->max_sweeps) {
            *progress = trend(iterates);
            return IM_OK;
        }
        if (options->iteration == IM_ITERATION_AUTO && is_slow(iterates, SLOW)) {
            *progress = IM_STALLED;
            return IM_OK;
        }
        scheme->forward.keeps_steps |= change < NEAR_LIMIT && is_slow(iterates, 1.0);
        steer(&state, options, iterates);
    }
    return status;
}
