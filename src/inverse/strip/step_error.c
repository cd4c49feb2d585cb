#include "inverse/strip/step_error.h"

#include "inverse/strip/reprojection.h"

#include <math.h>
#include <string.h>

enum { MOST_REFINEMENT = 4, MOST_CORRECTIONS = 4 };

/* Halving the step of a second-order method shows three quarters of its error. */
static const double UNSEEN = 4.0 / 3.0;
/* Noise in L gives a defect of its own, which stays below this share of that noise. */
static const double FROM_NOISE = 0.25;
/* A solution is made again on finer steps if its error is this share of its deaths, and the new one
 * is kept if it leaves this share of the residual. */
static const double SPOILT = 0.05;
static const double IMPROVED = 0.3;

/* `correction` is the defect that the census has been cleared of. */
static im_status estimate(im_solution *solution, const double *correction, double *work,
                          im_error *error)
{
    const size_t size = solution->scheme.size;
    const size_t refine =
        solution->refine > 1 ? 2 * solution->refine : im_comparison_grid(&solution->scheme);
    const im_status status = im_reproject(&solution->scheme, solution->newton.point, refine,
                                          solution->misfit, solution->defect, error);
    for (size_t i = 0; refine > 1 && i < size; i++) {
        solution->defect[i] = UNSEEN * (solution->defect[i] - correction[i]);
    }
    const double typical_noise = im_typical_noise(solution);
    for (size_t i = 0; i < size; i++) {
        solution->defect[i] *=
            fabs(solution->defect[i]) > FROM_NOISE * fmax(solution->noise[i], typical_noise);
    }
    if (status != IM_OK ||
        !im_newton_respond(&solution->newton, solution->defect, solution->step_error, work)) {
        return status != IM_OK ? status : IM_NUMERICAL_ERROR;
    }
    for (size_t i = 0; i < size; i++) {
        solution->step_error[i] += work[i];
    }
    return IM_OK;
}

static bool is_spoilt(const im_solution *solution)
{
    const size_t ages = solution->scheme.problem->grid.ages;
    const double *cumulative = solution->newton.point;
    for (size_t first = 0; first < solution->scheme.size; first += ages) {
        double error = 0.0;
        double deaths = 0.0;
        for (size_t i = first + 1; i < first + ages / 2 && isfinite(cumulative[i]); i++) {
            error += fabs(solution->step_error[i] - solution->step_error[i - 1]);
            deaths += fabs(cumulative[i] - cumulative[i - 1]);
        }
        if (error > SPOILT * deaths) {
            return true;
        }
    }
    return false;
}

static void correct_census(im_scheme *scheme, const double *given, const double *correction)
{
    for (size_t i = 0; i < scheme->size; i++) {
        scheme->census[i] = given[i] * exp(-correction[i]);
    }
}

/* Defect correction (Stetter, 1978). The defect depends a little on L, hence the rounds. The census
 * decides whether the finer steps are right: one that was computed on the coarse ones fits those.
 */
static im_status solve_finer(im_solution *solution, const im_inversion_options *options,
                             const double *given, double *correction, bool *is_kept,
                             im_error *error)
{
    im_scheme *scheme = &solution->scheme;
    im_pool *pool = &solution->pool;
    double *point = im_pool_copy(pool, solution->newton.point, scheme->size, sizeof(double));
    double *defect = im_pool_doubles(pool, scheme->size);
    const double residual = im_largest_residual(solution);
    im_status status = pool->failed ? im_fail_memory(error) : IM_OK;
    *is_kept = true;
    for (int round = 0; round < MOST_CORRECTIONS && *is_kept && status == IM_OK; round++) {
        status = im_reproject(scheme, solution->newton.point, 2 * solution->refine,
                              solution->misfit, defect, error);
        correct_census(scheme, given, defect);
        *is_kept = status == IM_OK &&
                   im_solve_from(solution, solution->newton.point, options) == IM_SETTLED;
    }
    if (status != IM_OK && status != IM_NUMERICAL_ERROR) {
        return status;
    }
    *is_kept = *is_kept && im_largest_residual(solution) < IMPROVED * residual;
    if (*is_kept) {
        memcpy(correction, defect, scheme->size * sizeof *defect);
        solution->refine *= 2;
    } else {
        correct_census(scheme, given, correction);
        im_return_to(solution, point, options);
    }
    return IM_OK;
}

im_status im_measure_step_error(im_solution *solution, const im_inversion_options *options,
                                im_error *error)
{
    im_pool *pool = &solution->pool;
    const im_scheme *scheme = &solution->scheme;
    solution->misfit = im_pool_doubles(pool, scheme->size);
    solution->defect = im_pool_doubles(pool, scheme->size);
    solution->step_error = im_pool_doubles(pool, scheme->size);
    double *correction = im_pool_doubles(pool, scheme->size);
    double *work = im_pool_doubles(pool, scheme->size);
    const double *given = im_pool_copy(pool, scheme->census, scheme->size, sizeof(double));
    im_status status =
        pool->failed ? im_fail_memory(error) : estimate(solution, correction, work, error);
    bool may_refine = options->iteration == IM_ITERATION_AUTO;
    while (status == IM_OK && may_refine && solution->refine < MOST_REFINEMENT &&
           im_can_refine(scheme, 4 * solution->refine) && is_spoilt(solution) &&
           !im_shares_grid(solution)) {
        status = solve_finer(solution, options, given, correction, &may_refine, error);
        status = status == IM_OK ? estimate(solution, correction, work, error) : status;
    }
    if (status == IM_NUMERICAL_ERROR) {
        solution->progress = IM_DIVERGED;
        status = solution->newton.failure;
    }
    return status == IM_OK && pool->failed ? im_fail_memory(error) : status;
}
