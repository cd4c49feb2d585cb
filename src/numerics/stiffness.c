/* A penalty is a normal prior on the differences, and at REML's optimum their variance is
 *
 *     sum of squared differences / degrees of freedom spent on them     (Schall, 1991).
 *
 * Here both sums are local, under a Gaussian window, and the relation is iterated. */
#include "numerics/stiffness.h"

#include <math.h>

enum { ROUNDS = 6 };
/* The window's standard deviation, as a share of the curve. */
static const double WINDOW = 0.05;
/* The even penalty counts for this many degrees of freedom in every window, and so decides where
 * the data say nothing. */
static const double PRIOR_FREEDOM = 0.25;

typedef struct {
    size_t rows;
    double *square, *freedom;
} differences;

static void measure(const im_penalised_solver *solver, const double *coefficients, double weight,
                    const differences *found)
{
    for (size_t row = 0; row < found->rows; row++) {
        double variance = 0.0;
        const double value = im_penalised_difference(solver, coefficients, row, &variance);
        found->square[row] = value * value;
        found->freedom[row] = fmax(0.0, 1.0 - weight * solver->problem->stiffness[row] * variance);
    }
}

/* The variance of the differences near a row, as a multiple of the variance under an even penalty.
 */
static double local_variance(const differences *found, size_t row, double even_variance)
{
    double squares = PRIOR_FREEDOM;
    double freedom = PRIOR_FREEDOM;
    const double width = WINDOW * (double)found->rows;
    for (size_t other = 0; other < found->rows; other++) {
        const double distance = ((double)other - (double)row) / width;
        const double share = exp(-distance * distance / 2.0);
        squares += share * found->square[other] / even_variance;
        freedom += share * found->freedom[other];
    }
    return squares / freedom;
}

im_status im_adapt_stiffness(im_penalised_solver *solver, im_weight_request *request,
                             double *coefficients, im_pool *pool, im_error *error)
{
    const im_penalised_problem *problem = solver->problem;
    const size_t rows = problem->penalised - problem->order;
    const differences found = {rows, im_pool_doubles(pool, rows), im_pool_doubles(pool, rows)};
    const im_weight_request by_reml = {IM_BY_REML, NAN, request->noise, request->guess};
    im_weight_choice even;
    const im_status status = im_choose_weight(solver, &by_reml, coefficients, pool, &even, error);
    if (status != IM_OK) {
        return status;
    }
    const double weight = request->guess = even.fit.weight;
    const double even_stiffness = problem->stiffness[0];
    const double even_variance = even.noise * even.noise / (weight * even_stiffness);
    bool solved = even_variance > 0.0;
    for (int round = 0; round < ROUNDS && solved; round++) {
        measure(solver, coefficients, weight, &found);
        for (size_t row = 0; row < rows; row++) {
            problem->stiffness[row] = even_stiffness / local_variance(&found, row, even_variance);
        }
        solved = im_penalised_solve(solver, weight, coefficients, &even.fit);
    }
    return IM_OK;
}
