/* Nonlinear least squares with a difference penalty, at a given weight lambda:
 *
 *     minimise  |r(c)|^2 + lambda |D c|^2
 *
 * r holds residuals of equal variance, and D takes differences of the first coefficients. */
#ifndef IM_NUMERICS_PENALISED_H
#define IM_NUMERICS_PENALISED_H

#include "core/pool.h"

typedef struct {
    size_t observations, coefficients;
    size_t penalised;  /* the coefficients after these are free */
    size_t order;      /* of the differences: 1 to 3 */
    double *stiffness; /* multiplies each squared difference; part of D */
    /* Returns |r|^2. Unless `normal` is NULL, also adds J'J to its lower triangle and J'r to
     * `gradient`, where J is the Jacobian of the fitted values, so that of -r. */
    double (*evaluate)(void *context, const double *coefficients, double *normal, double *gradient);
    void *context;
} im_penalised_problem;

/* A solution, with what the criteria for lambda need. H = J'J + lambda D'D. */
typedef struct {
    double weight;          /* lambda */
    double misfit;          /* |r|^2 */
    double roughness;       /* |D c|^2 */
    double roughness_slope; /* its derivative with respect to lambda */
    double freedom;         /* effective number of coefficients: the trace of H^-1 J'J */
    double log_determinant; /* of H */
} im_penalised_fit;

typedef struct {
    const im_penalised_problem *problem;
    double *inverse; /* H^-1 at the last solution: the coefficients' covariance, at unit noise */
    double *normal, *gradient, *step, *trial;
} im_penalised_solver;

im_status im_penalised_init(im_penalised_solver *solver, const im_penalised_problem *problem,
                            im_pool *pool, im_error *error);

/* The weight at which the traces of J'J and lambda D'D are equal: the natural unit of lambda. */
double im_penalised_balance(im_penalised_solver *solver, const double *coefficients);

/* Improves `coefficients` in place. False if H is singular to working precision. */
bool im_penalised_solve(im_penalised_solver *solver, double weight, double *coefficients,
                        im_penalised_fit *fit);

/* Of one difference at the last solution: its value, and its variance at unit noise. */
double im_penalised_difference(const im_penalised_solver *solver, const double *coefficients,
                               size_t row, double *variance);

#endif
