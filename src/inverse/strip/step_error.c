#include "inverse/strip/step_error.h"

#include "inverse/strip/reprojection.h"
#include "inverse/strip/scatter.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

enum { MOST_REFINEMENT = 4, MOST_CORRECTIONS = 4, STENCIL = 7, REACH = 2 };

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
    for (size_t i = 0; i < size; i++) {
        solution->defect[i] *= fabs(solution->defect[i]) > FROM_NOISE * solution->noise[i];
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

/* The error of the slope at a node, from the polynomial through seven of which it is the
 * `place`-th, is place! (6 - place)! / 7! times the seventh difference. The stencil moves off a
 * break, as that of the differentiation does. What noise could give is taken off. */
static double truncation_error(const double *cumulative, size_t lived, size_t age, double noise)
{
    static const double UNIT_NOISE = 3.0 * 58.6; /* three deviations of a seventh difference */
    static const double OFF_CENTRE = 4.0;
    const size_t centred = age > STENCIL / 2 ? age - STENCIL / 2 : 0;
    double least = NAN;
    for (size_t first = age >= STENCIL ? age + 1 - STENCIL : 0;
         first <= age && first + STENCIL <= lived && lived > STENCIL; first++) {
        const double *nodes = cumulative + (first + STENCIL < lived ? first : first - 1);
        const double difference = fabs(im_forward_difference(nodes, STENCIL));
        const double share = 1.0 / (STENCIL * gsl_sf_choose(STENCIL - 1, (unsigned)(age - first)));
        const bool is_usual = first == centred || (first + STENCIL == lived && first < centred);
        least = fmin(least, (is_usual ? 1.0 : OFF_CENTRE) * share *
                                fmax(0.0, difference - UNIT_NOISE * noise));
    }
    return isnan(least) ? 0.0 : least;
}

void im_hazard_step_error(const im_solution *solution, size_t row, size_t window, double *work,
                          double *size)
{
    const im_densities *problem = solution->scheme.problem;
    const im_grid grid = problem->grid;
    const double *cumulative = solution->newton.point + row * grid.ages;
    const double *error = solution->step_error + row * grid.ages;
    size_t lived = 0;
    while (lived < grid.ages && isfinite(cumulative[lived])) {
        lived++;
    }
    double variance = 0.0; /* of L, which adds up over the strips */
    for (size_t age = 0; age < lived; age++) {
        const double noise = solution->noise[row * grid.ages + age];
        variance += noise * noise / (double)problem->interval;
        const size_t low = age > window / 2 ? age - window / 2 : 0;
        const size_t high = low + window < lived ? low + window : lived - 1;
        const double slope = high > low ? (error[high] - error[low]) / (double)(high - low) : 0.0;
        work[age] = (fabs(slope) +
                     truncation_error(cumulative, lived, age, sqrt(variance + noise * noise))) /
                    grid.step;
    }
    /* An error that changes sign is not small for that, so each age takes its neighbours' too. */
    for (size_t age = 0; age < grid.ages; age++) {
        size[age] = NAN;
        for (size_t k = age > REACH ? age - REACH : 0; age < lived && k <= age + REACH && k < lived;
             k++) {
            size[age] = fmax(size[age], work[k]);
        }
    }
}
