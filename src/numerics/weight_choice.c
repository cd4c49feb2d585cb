/* The problem is linearised once, at a good solution, and solved on a ladder of weights. The best
 * rung is then refined by Brent's method. Re-choosing the weight after each Gauss-Newton step can
 * cycle (Wood, 2011). */
#include "numerics/weight_choice.h"

#include "numerics/gsl_errors.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <math.h>

/* Rungs are half a decade apart, for 14 decades on each side of the guess. Beyond these, the data
 * or the penalty are lost in the rounding of the other. */
enum { RUNGS = 57, MIDDLE_RUNG = 28, RUNGS_PAST_BEST = 6, MOST_REFINEMENTS = 20 };
static const double RUNG = 1.151292546497023; /* ln(10) / 2 */

typedef struct {
    im_penalised_solver *solver;
    const im_weight_request *request;
    int low, high; /* the rungs solved */
    im_penalised_fit fit[RUNGS];
} ladder;

/* Minus twice the log of the restricted likelihood, by Laplace's approximation and up to a
 * constant: Wood (2011), section 2. */
static double reml(const ladder *search, const im_penalised_fit *fit)
{
    const double objective = fit->misfit + fit->restraint + fit->weight * fit->roughness;
    const double surprise = log(fit->weight / search->request->guess) / search->request->spread;
    return objective / pow(search->solver->noise, 2.0) + fit->log_determinant + surprise * surprise;
}

/* Of the curve (ln misfit, ln roughness), whose corner Hansen (1992) takes. At a solution
 * d misfit = -lambda d roughness, so the curve's slope is -1/u. */
static double curvature(const im_penalised_fit *fit)
{
    const double u = fit->weight * fit->roughness / (fit->misfit + fit->restraint);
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
        return pow(log(fit->misfit / (n * pow(search->solver->noise, 2.0))), 2.0);
    default:
        return reml(search, fit);
    }
}

static double weight_of(const ladder *search, int rung)
{
    return search->request->guess * exp(RUNG * (rung - MIDDLE_RUNG));
}

static bool solve_rung(ladder *search, int rung)
{
    return rung >= 0 && rung < RUNGS &&
           im_penalised_foresee(search->solver, weight_of(search, rung), &search->fit[rung]);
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

/* Solves rungs up and then down, until REML's best is well inside, and a weight given by hand is
 * inside too. */
static void climb(ladder *search)
{
    const im_weight_request *request = search->request;
    const double given = request->criterion == IM_BY_HAND ? request->weight : request->guess;
    while ((weight_of(search, search->high) < given ||
            search->high < best_rung(search, IM_BY_REML) + RUNGS_PAST_BEST) &&
           solve_rung(search, search->high + 1)) {
        search->high++;
    }
    while ((weight_of(search, search->low) > given ||
            search->low > best_rung(search, IM_BY_REML) - RUNGS_PAST_BEST) &&
           solve_rung(search, search->low - 1)) {
        search->low--;
    }
}

static double score_at_log_weight(double log_weight, void *context)
{
    ladder *search = context;
    im_penalised_fit fit;
    return im_penalised_foresee(search->solver, exp(log_weight), &fit)
               ? score(search, search->request->criterion, &fit)
               : DBL_MAX;
}

/* The minimum between the neighbours of the best rung, to 2% of the weight. */
static double refine(ladder *search, int best, gsl_min_fminimizer *brent)
{
    gsl_function function = {score_at_log_weight, search};
    const double middle = log(weight_of(search, best));
    double value[3];
    for (int side = 0; side < 3; side++) {
        value[side] = score(search, search->request->criterion, &search->fit[best - 1 + side]);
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
        choice->criterion[i] = score(search, search->request->criterion, fit);
        choice->misfit[i] = fit->misfit;
        choice->roughness[i] = fit->roughness;
    }
}

/* A weight may be too far out to make H regular; then take the nearest that does. */
static bool solve_nearest(ladder *search, double wanted, im_penalised_fit *fit)
{
    double weight =
        fmin(fmax(wanted, weight_of(search, search->low)), weight_of(search, search->high));
    for (int tries = 0; tries < RUNGS; tries++) {
        if (im_penalised_solve(search->solver, weight, fit)) {
            return true;
        }
        weight *= exp(weight < search->request->guess ? RUNG : -RUNG);
    }
    return false;
}

im_status im_choose_weight(im_penalised_solver *solver, const im_weight_request *request,
                           im_pool *pool, im_weight_choice *choice, im_error *error)
{
    ladder search = {.solver = solver, .request = request, .low = MIDDLE_RUNG, .high = MIDDLE_RUNG};
    if (!solve_rung(&search, MIDDLE_RUNG)) {
        return im_fail(error, IM_NUMERICAL_ERROR,
                       "the data do not determine a smooth curve; try without smoothing");
    }
    climb(&search);
    const int best = best_rung(&search, request->criterion);
    const bool by_hand = request->criterion == IM_BY_HAND;
    *choice =
        (im_weight_choice){.at_edge = !by_hand && (best == search.low || best == search.high)};
    double weight = by_hand ? request->weight : weight_of(&search, best);
    if (!by_hand && !choice->at_edge) {
        im_gsl_return_errors();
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
