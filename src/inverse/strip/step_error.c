#include "inverse/strip/step_error.h"

#include "inverse/strip/reprojection.h"
#include "inverse/strip/smoothed.h"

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
/* A smaller share than this draws no warning. */
static const double NOTABLE = 0.001;

/* From the defect at an iterate, which is the solution or near it. `correction` is the defect that
 * the census has been cleared of. */
static im_status estimate_at(im_solution *solution, double *iterate, const double *correction,
                             double *work, im_error *error)
{
    const size_t size = solution->scheme.size;
    const size_t refine =
        solution->refine > 1 ? 2 * solution->refine : im_comparison_grid(&solution->scheme);
    im_status status =
        im_reproject(&solution->scheme, iterate, refine, work, solution->defect, error);
    if (status == IM_OK && iterate == solution->newton.point) {
        memcpy(solution->misfit, work, size * sizeof *work);
    } else if (status == IM_OK) {
        status = im_scheme_run(&solution->scheme, solution->newton.point, 1, error);
    }
    for (size_t i = 0; refine > 1 && i < size; i++) {
        solution->defect[i] = UNSEEN * (solution->defect[i] - correction[i]);
    }
    const double typical_noise = im_typical_noise(solution);
    for (size_t i = 0; typical_noise > IM_REAL_NOISE && i < size; i++) {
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

/* Whether the error, in the younger half of some row, is above a share of the deaths. */
static bool exceeds(const im_solution *solution, double share)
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
        if (error > share * deaths) {
            return true;
        }
    }
    return false;
}

/* An error that may matter is estimated again at the smoothed solution, lest it be the work of a
 * rough L. `work` has room for two iterates. */
static im_status estimate(im_solution *solution, const im_densities *given,
                          const im_inversion_options *options, const double *correction,
                          double *work, im_error *error)
{
    double *smoothed = work + solution->scheme.size;
    im_status status = estimate_at(solution, solution->newton.point, correction, work, error);
    if (status != IM_OK || !exceeds(solution, NOTABLE)) {
        return status;
    }
    status = im_smoothed_iterate(solution, given, options, smoothed, error);
    return status == IM_OK ? estimate_at(solution, smoothed, correction, work, error) : status;
}

static void correct_census(im_scheme *scheme, const double *census, const double *correction)
{
    for (size_t i = 0; i < scheme->size; i++) {
        scheme->census[i] = census[i] * exp(-correction[i]);
    }
}

/* Defect correction (Stetter, 1978). The defect depends a little on L, hence the rounds. The census
 * decides whether the finer steps are right: one that was computed on the coarse ones fits those.
 */
static im_status solve_finer(im_solution *solution, const im_inversion_options *options,
                             const double *census, double *correction, bool *is_kept,
                             im_error *error)
{
    im_scheme *scheme = &solution->scheme;
    im_pool *pool = &solution->pool;
    double *point = im_pool_copy(pool, solution->newton.point, scheme->size, sizeof(double));
    double *defect = im_pool_doubles(pool, scheme->size);
    const double change = im_last_change(&solution->iterates);
    const double residual = im_largest_residual(solution);
    im_status status = pool->failed ? im_fail_memory(error) : IM_OK;
    *is_kept = true;
    for (int round = 0; round < MOST_CORRECTIONS && *is_kept && status == IM_OK; round++) {
        status = im_reproject(scheme, solution->newton.point, 2 * solution->refine,
                              solution->misfit, defect, error);
        correct_census(scheme, census, defect);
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
        correct_census(scheme, census, correction);
        im_return_to(solution, point, change, options);
    }
    return IM_OK;
}

im_status im_measure_step_error(im_solution *solution, const im_densities *given,
                                const im_inversion_options *options, im_error *error)
{
    im_pool *pool = &solution->pool;
    const im_scheme *scheme = &solution->scheme;
    solution->misfit = im_pool_doubles(pool, scheme->size);
    solution->defect = im_pool_doubles(pool, scheme->size);
    solution->step_error = im_pool_doubles(pool, scheme->size);
    double *correction = im_pool_doubles(pool, scheme->size);
    double *work = im_pool_doubles(pool, 2 * scheme->size);
    const double *census = im_pool_copy(pool, scheme->census, scheme->size, sizeof(double));
    im_status status = pool->failed ? im_fail_memory(error)
                                    : estimate(solution, given, options, correction, work, error);
    bool may_refine = options->iteration == IM_ITERATION_AUTO;
    while (status == IM_OK && may_refine && solution->refine < MOST_REFINEMENT &&
           im_can_refine(scheme, 4 * solution->refine) && exceeds(solution, SPOILT) &&
           !im_shares_grid(solution)) {
        status = solve_finer(solution, options, census, correction, &may_refine, error);
        status =
            status == IM_OK ? estimate(solution, given, options, correction, work, error) : status;
    }
    if (status == IM_OK) {
        status = im_check_given_births(&solution->scheme, solution->newton.point,
                                       &solution->model_births, error);
    }
    if (status == IM_NUMERICAL_ERROR) {
        solution->progress = IM_DIVERGED;
        status = solution->newton.failure;
    }
    return status == IM_OK && pool->failed ? im_fail_memory(error) : status;
}
