/* The problem is solved in full on a ladder of weights, each rung starting from its neighbour's
 * solution, and the best rung is then refined by Brent's method. Re-choosing the weight inside each
 * Gauss-Newton step would be cheaper, but can cycle (Wood, 2011). */
#include "numerics/weight_choice.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <math.h>
#include <string.h>

/* Rungs are half a decade apart, from 1e-18 to 1e10 times the balance of data and penalty. Beyond
 * these, one of the two is lost in the rounding of the other. */
enum { RUNGS = 57, BALANCE_RUNG = 36, RUNGS_PAST_BEST = 6, MOST_REFINEMENTS = 20 };
static const double RUNG = 1.151292546497023; /* ln(10) / 2 */

typedef struct {
    im_penalised_solver *solver;
    im_criterion criterion;
    double given_noise, noise;
    double log_lowest; /* ln of rung 0's weight */
    int low, high;     /* the rungs solved */
    im_penalised_fit fit[RUNGS];
    double *solutions; /* RUNGS x coefficients */
    double *current;
} ladder;

/* Minus twice the log of the restricted likelihood, by Laplace's approximation and up to a
 * constant: Wood (2011), section 2. An unknown noise level is profiled out. */
static double reml(const ladder *search, const im_penalised_fit *fit)
{
    const im_penalised_problem *problem = search->solver->problem;
    const double rank = (double)(problem->penalised - problem->order);
    const double contrasts = (double)problem->observations - ((double)problem->coefficients - rank);
    const double objective = fit->misfit + fit->weight * fit->roughness;
    const double of_data = isnan(search->given_noise)
                               ? contrasts * log(fmax(objective, DBL_MIN))
                               : objective / (search->given_noise * search->given_noise);
    return of_data + fit->log_determinant - rank * log(fit->weight);
}

/* Of the curve (ln misfit, ln roughness), whose corner Hansen (1992) takes. At a solution
 * d misfit = -lambda d roughness, so the curve's slope is -1/u. */
static double curvature(const im_penalised_fit *fit)
{
    const double u = fit->weight * fit->roughness / fit->misfit;
    const double stiffness = -fit->roughness / (fit->weight * fit->roughness_slope);
    return u * (stiffness - 1.0 - u) / pow(1.0 + u * u, 1.5);
}

static double score(const ladder *search, im_criterion criterion, const im_penalised_fit *fit)
{
    const double n = (double)search->solver->problem->observations;
    switch (criterion) {
    case IM_BY_GCV: /* Craven & Wahba (1979) */
        return n * fit->misfit / pow(n - fit->freedom, 2.0);
    case IM_BY_LCURVE:
        return -curvature(fit);
    case IM_BY_DISCREPANCY: /* Morozov: leave a misfit as large as the noise */
        return pow(log(fit->misfit / (n * search->noise * search->noise)), 2.0);
    default:
        return reml(search, fit);
    }
}

static double *solution(const ladder *search, int rung)
{
    return search->solutions + (size_t)rung * search->solver->problem->coefficients;
}

static void copy_solution(const ladder *search, const double *from, double *to)
{
    memcpy(to, from, search->solver->problem->coefficients * sizeof *to);
}

static double weight_of(const ladder *search, int rung)
{
    return exp(search->log_lowest + RUNG * rung);
}

static int nearest_rung(const ladder *search, double weight, int low, int high)
{
    return (int)fmin(high, fmax(low, round((log(weight) - search->log_lowest) / RUNG)));
}

static bool solve_rung(ladder *search, int rung, const double *start)
{
    copy_solution(search, start, solution(search, rung));
    return im_penalised_solve(search->solver, weight_of(search, rung), solution(search, rung),
                              &search->fit[rung]);
}

static int best_rung(const ladder *search, im_criterion criterion)
{
    int best = search->high;
    for (int rung = search->high - 1; rung >= search->low; rung--) {
        const double so_far = score(search, criterion, &search->fit[best]);
        if (isnan(so_far) || score(search, criterion, &search->fit[rung]) < so_far) {
            best = rung;
        }
    }
    return best;
}

static bool extend_up(ladder *search)
{
    const bool solved = search->high + 1 < RUNGS &&
                        solve_rung(search, search->high + 1, solution(search, search->high));
    search->high += solved;
    return solved;
}

static bool extend_down(ladder *search)
{
    const bool solved =
        search->low > 0 && solve_rung(search, search->low - 1, solution(search, search->low));
    search->low -= solved;
    return solved;
}

/* Solves rungs up and then down, until REML's best is well inside, and a weight given by hand is
 * inside too. */
static bool climb(ladder *search, const im_weight_request *request, const double *start)
{
    int first = nearest_rung(search, request->guess, BALANCE_RUNG / 3, RUNGS - 1 - RUNGS_PAST_BEST);
    while (!solve_rung(search, first, start)) {
        if (first == BALANCE_RUNG) {
            return false;
        }
        first += first < BALANCE_RUNG ? 1 : -1;
    }
    search->low = search->high = first;
    const int given = request->criterion == IM_BY_HAND
                          ? nearest_rung(search, request->weight, 0, RUNGS - 1)
                          : first;
    for (bool more = true; more;) {
        more = (search->high < given ||
                search->high < best_rung(search, IM_BY_REML) + RUNGS_PAST_BEST) &&
               extend_up(search);
    }
    for (bool more = true; more;) {
        more = (search->low > given ||
                search->low > best_rung(search, IM_BY_REML) - RUNGS_PAST_BEST) &&
               extend_down(search);
    }
    return true;
}

/* Solves at any weight, from the nearest rung, into `current`. */
static bool solve_between(ladder *search, double weight, im_penalised_fit *fit)
{
    const int rung = nearest_rung(search, weight, search->low, search->high);
    copy_solution(search, solution(search, rung), search->current);
    return im_penalised_solve(search->solver, weight, search->current, fit);
}

static double score_at_log_weight(double log_weight, void *context)
{
    ladder *search = context;
    im_penalised_fit fit;
    return solve_between(search, exp(log_weight), &fit) ? score(search, search->criterion, &fit)
                                                        : DBL_MAX;
}

/* The minimum between the neighbours of the best rung, to 2% of the weight. */
static double refine(ladder *search, int best, gsl_min_fminimizer *brent)
{
    gsl_function function = {score_at_log_weight, search};
    const double middle = log(weight_of(search, best));
    double value[3];
    for (int side = 0; side < 3; side++) {
        value[side] = score(search, search->criterion, &search->fit[best - 1 + side]);
    }
    if (gsl_min_fminimizer_set_with_values(brent, &function, middle, value[1], middle - RUNG,
                                           value[0], middle + RUNG, value[2]) != GSL_SUCCESS) {
        return exp(middle); /* flat: any weight here will do */
    }
    double minimum = middle;
    for (int i = 0; i < MOST_REFINEMENTS && gsl_min_fminimizer_iterate(brent) == GSL_SUCCESS; i++) {
        minimum = gsl_min_fminimizer_x_minimum(brent);
        if (gsl_min_fminimizer_x_upper(brent) - gsl_min_fminimizer_x_lower(brent) < 0.04) {
            break;
        }
    }
    return exp(minimum);
}

static void store_curve(const ladder *search, im_pool *pool, im_weight_choice *choice)
{
    choice->count = (size_t)(search->high - search->low) + 1;
    choice->weights = im_pool_doubles(pool, choice->count);
    choice->criterion = im_pool_doubles(pool, choice->count);
    choice->misfit = im_pool_doubles(pool, choice->count);
    choice->roughness = im_pool_doubles(pool, choice->count);
    for (size_t i = 0; !pool->failed && i < choice->count; i++) {
        const im_penalised_fit *fit = &search->fit[(size_t)search->low + i];
        choice->weights[i] = fit->weight;
        choice->criterion[i] = score(search, search->criterion, fit);
        choice->misfit[i] = fit->misfit;
        choice->roughness[i] = fit->roughness;
    }
}

/* A weight given by hand may be too small to make H regular; then take the nearest that does. */
static bool solve_nearest(ladder *search, double wanted, im_penalised_fit *fit)
{
    double weight = fmin(fmax(wanted, weight_of(search, 0)), weight_of(search, RUNGS - 1));
    for (int tries = 0; tries < RUNGS; tries++) {
        if (solve_between(search, weight, fit)) {
            return true;
        }
        weight *= exp(weight < weight_of(search, search->high) ? RUNG : -RUNG);
    }
    return false;
}

im_status im_choose_weight(im_penalised_solver *solver, const im_weight_request *request,
                           double *coefficients, im_pool *pool, im_weight_choice *choice,
                           im_error *error)
{
    const im_penalised_problem *problem = solver->problem;
    ladder search = {
        .solver = solver,
        .criterion = request->criterion,
        .given_noise = request->noise,
        .log_lowest = log(im_penalised_balance(solver, coefficients)) - RUNG * BALANCE_RUNG,
        .solutions = im_pool_doubles(pool, RUNGS * problem->coefficients),
        .current = coefficients,
    };
    if (pool->failed) {
        return im_fail_memory(error);
    }
    if (!climb(&search, request, coefficients)) {
        return im_fail(error, IM_NUMERICAL_ERROR,
                       "the data do not determine a smooth curve; try without smoothing");
    }
    const im_penalised_fit *likeliest = &search.fit[best_rung(&search, IM_BY_REML)];
    const double spare = fmax(1.0, (double)problem->observations - likeliest->freedom);
    search.noise = isnan(request->noise) ? sqrt(likeliest->misfit / spare) : request->noise;

    const int best = best_rung(&search, request->criterion);
    const bool by_hand = request->criterion == IM_BY_HAND;
    *choice = (im_weight_choice){
        .noise = search.noise, .at_edge = !by_hand && (best == search.low || best == search.high)};
    double weight = by_hand ? request->weight : weight_of(&search, best);
    if (!by_hand && !choice->at_edge) {
        gsl_min_fminimizer *brent = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
        if (brent == NULL) {
            return im_fail_memory(error);
        }
        weight = refine(&search, best, brent);
        gsl_min_fminimizer_free(brent);
    }
    if (!solve_nearest(&search, weight, &choice->fit)) {
        return im_fail(error, IM_NUMERICAL_ERROR, "the fit is singular at the weight %g", weight);
    }
    store_curve(&search, pool, choice);
    return pool->failed ? im_fail_memory(error) : IM_OK;
}
