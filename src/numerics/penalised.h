/* Nonlinear least squares with two quadratic penalties:
 *
 *     minimise  |r(c)|^2 + lambda |D c|^2 + sigma^2 |F c|^2
 *
 * r holds residuals of the variance sigma^2. D measures roughness, and its weight lambda is to be
 * chosen. F is a normal prior that is known beforehand. Together they must hold every coefficient,
 * so that the prior is proper. */
#ifndef IM_NUMERICS_PENALISED_H
#define IM_NUMERICS_PENALISED_H

#include "numerics/penalty.h"

typedef struct {
    size_t observations, coefficients;
    const size_t *first;     /* by coefficient: the first that shares an observation with it */
    im_penalty rough, fixed; /* D, whose means are 0, and F */
    /* Returns |r|^2, and adds J'J to `normal` and J'r to `gradient`, where J is the Jacobian of the
     * fitted values, so that of -r. */
    double (*evaluate)(void *context, const double *coefficients, const im_envelope *normal,
                       double *gradient);
    void *context;
} im_penalised_problem;

/* A solution, with what the criteria for lambda need. P = lambda D'D + sigma^2 F'F, H = J'J + P. */
typedef struct {
    double weight;          /* lambda */
    double misfit;          /* |r|^2 */
    double restraint;       /* sigma^2 |F c|^2 */
    double roughness;       /* |D c|^2 */
    double roughness_slope; /* its derivative with respect to lambda */
    double freedom;         /* effective number of coefficients: the trace of H^-1 J'J */
    double log_determinant; /* of H P^-1, up to a constant */
} im_penalised_fit;

typedef struct {
    const im_penalised_problem *problem;
    double noise;         /* sigma, which the caller sets */
    double *coefficients; /* where the problem was last evaluated */
    double misfit;        /* |r|^2, J'J and J'r there */
    im_envelope normal;
    double *gradient;
    /* At the last solution: Cholesky's factors of H and P, and their inverses. Those are the
     * coefficients' covariances after and before the data, over sigma^2. */
    im_envelope factor, inverse, prior_factor, prior_inverse;
    double *step, *solution, *work;
} im_penalised_solver;

/* The solver starts from `coefficients`, and improves them in place. */
im_status im_penalised_init(im_penalised_solver *solver, const im_penalised_problem *problem,
                            double *coefficients, im_pool *pool, im_error *error);

/* Solves the problem as linearised at the coefficients, into `solution`, which lies `step`
 * beyond them. False if H is singular to working precision. */
bool im_penalised_foresee(im_penalised_solver *solver, double weight, im_penalised_fit *fit);

/* Goes as far along that step as lowers the objective. Returns by how many times sigma^2. */
double im_penalised_advance(im_penalised_solver *solver, double weight);

/* Both in turn, until the coefficients settle. */
bool im_penalised_solve(im_penalised_solver *solver, double weight, im_penalised_fit *fit);

/* Of a row of D in the last solution foreseen: its square times its stiffness, and the degrees of
 * freedom that the data spend on it. */
void im_penalised_row(const im_penalised_solver *solver, double weight, size_t row, double *square,
                      double *freedom);

#endif
