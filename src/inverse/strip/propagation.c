/* The solution's linear response to a few draws of the noise, as in Hutchinson's (1989) estimate of
 * a trace. */
#include "inverse/strip/propagation.h"

#include "numerics/gsl_errors.h"

#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { DRAWS = 6 };

/* Below these, the feedback or the noise adds nothing that shows. */
static const double SLIGHT_FEEDBACK = 0.03;
static const double SLIGHT_NOISE = 1e-7;

/* The census at age 0 moves all of its row's first strip, and so counts for most. Its signs take
 * turns by row, so that over the draws two rows are exactly uncorrelated. */
static void draw_noise(const im_solution *solution, size_t draw, gsl_rng *random, double *shift)
{
    const size_t ages = solution->scheme.problem->grid.ages;
    for (size_t i = 0; i < solution->scheme.size; i++) {
        const size_t turn = i % ages == 0 ? draw * (i / ages) : gsl_rng_uniform_int(random, 2);
        const double imputed =
            solution->imputation_error != NULL ? solution->imputation_error[i] : 0.0;
        shift[i] = (turn % 2 == 0 ? 1.0 : -1.0) * hypot(solution->noise[i], imputed) / sqrt(DRAWS);
    }
}

im_status im_propagate_noise(im_solution *solution, im_error *error)
{
    const size_t size = solution->scheme.size;
    if (solution->feedback < SLIGHT_FEEDBACK ||
        (solution->imputation_error == NULL &&
         gsl_stats_mean(solution->noise, 1, size) < SLIGHT_NOISE)) {
        return IM_OK;
    }
    im_gsl_return_errors();
    const im_dense errors = im_dense_alloc(&solution->pool, DRAWS, size);
    double *shift = im_pool_doubles(&solution->pool, 2 * size);
    gsl_rng *random = solution->pool.failed ? NULL : gsl_rng_alloc(gsl_rng_mt19937);
    if (random == NULL) {
        return im_fail_memory(error);
    }
    bool has_run = true;
    for (size_t draw = 0; draw < DRAWS && has_run; draw++) {
        draw_noise(solution, draw, random, shift);
        has_run =
            im_newton_respond(&solution->newton, shift, shift + size, im_dense_row(errors, draw));
    }
    gsl_rng_free(random);
    solution->indirect_errors = errors;
    solution->progress = has_run ? solution->progress : IM_DIVERGED;
    return solution->newton.failure;
}
