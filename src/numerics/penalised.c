/* Gauss-Newton with step halving. The normal equations are small, and Cholesky's method is not
 * harmed by their poor scaling. */
#include "numerics/penalised.h"

#include "numerics/gsl_errors.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

enum { MOST_STEPS = 100, MOST_HALVINGS = 30 };

/* Stop when a step promises, or brings, less than this share of one observation's
 * variance. The coefficients are then within 1% of a standard error of the minimum. */
static const double NEGLIGIBLE = 1e-4;

static const double DIFFERENCE[][4] = {{1}, {-1, 1}, {1, -2, 1}, {-1, 3, -3, 1}};

im_status im_penalised_init(im_penalised_solver *solver, const im_penalised_problem *problem,
                            im_pool *pool, im_error *error)
{
    const size_t size = problem->coefficients;
    *solver = (im_penalised_solver){.problem = problem,
                                    .inverse = im_pool_doubles(pool, size * size),
                                    .normal = im_pool_doubles(pool, size * size),
                                    .gradient = im_pool_doubles(pool, size),
                                    .step = im_pool_doubles(pool, size),
                                    .trial = im_pool_doubles(pool, size)};
    im_gsl_return_errors();
    return pool->failed ? im_fail_memory(error) : IM_OK;
}

/* Returns |D c|^2, and adds factor D'D c to `product` unless that is NULL. */
static double roughness(const im_penalised_problem *problem, const double *coefficients,
                        double factor, double *product)
{
    const double *stencil = DIFFERENCE[problem->order];
    double sum = 0.0;
    for (size_t row = 0; row + problem->order < problem->penalised; row++) {
        double difference = 0.0;
        for (size_t k = 0; k <= problem->order; k++) {
            difference += stencil[k] * coefficients[row + k];
        }
        for (size_t k = 0; product != NULL && k <= problem->order; k++) {
            product[row + k] += factor * problem->stiffness[row] * stencil[k] * difference;
        }
        sum += problem->stiffness[row] * difference * difference;
    }
    return sum;
}

/* Adds lambda D'D to a lower triangle. */
static void add_penalty(const im_penalised_problem *problem, double weight, double *matrix)
{
    const double *stencil = DIFFERENCE[problem->order];
    for (size_t row = 0; row + problem->order < problem->penalised; row++) {
        for (size_t i = 0; i <= problem->order; i++) {
            for (size_t j = 0; j <= i; j++) {
                matrix[(row + i) * problem->coefficients + row + j] +=
                    weight * problem->stiffness[row] * stencil[i] * stencil[j];
            }
        }
    }
}

/* Fills J'J and J'r, and returns |r|^2. */
static double linearise(im_penalised_solver *solver, const double *coefficients)
{
    const im_penalised_problem *problem = solver->problem;
    const size_t size = problem->coefficients;
    memset(solver->normal, 0, size * size * sizeof(double));
    memset(solver->gradient, 0, size * sizeof(double));
    return problem->evaluate(problem->context, coefficients, solver->normal, solver->gradient);
}

double im_penalised_balance(im_penalised_solver *solver, const double *coefficients)
{
    const im_penalised_problem *problem = solver->problem;
    const size_t size = problem->coefficients;
    linearise(solver, coefficients);
    memset(solver->inverse, 0, size * size * sizeof(double));
    add_penalty(problem, 1.0, solver->inverse);
    double of_data = 0.0;
    double of_penalty = 0.0;
    for (size_t i = 0; i < problem->penalised; i++) {
        of_data += solver->normal[i * size + i];
        of_penalty += solver->inverse[i * size + i];
    }
    return of_data / of_penalty;
}

/* Leaves the Cholesky factor of H in `inverse` and the Gauss-Newton step in `step`.
 * Returns the decrease that the step promises, or NaN. */
static double find_step(im_penalised_solver *solver, double weight, const double *coefficients)
{
    const size_t size = solver->problem->coefficients;
    gsl_matrix_view factor = gsl_matrix_view_array(solver->inverse, size, size);
    gsl_vector_view gradient = gsl_vector_view_array(solver->gradient, size);
    gsl_vector_view step = gsl_vector_view_array(solver->step, size);
    memcpy(solver->inverse, solver->normal, size * size * sizeof(double));
    add_penalty(solver->problem, weight, solver->inverse);
    roughness(solver->problem, coefficients, -weight, solver->gradient);
    if (gsl_linalg_cholesky_decomp1(&factor.matrix) != GSL_SUCCESS ||
        gsl_linalg_cholesky_solve(&factor.matrix, &gradient.vector, &step.vector) != GSL_SUCCESS) {
        return NAN;
    }
    return cblas_ddot((int)size, solver->gradient, 1, solver->step, 1);
}

/* Takes as much of the step as lowers the objective, and returns by how much. */
static double descend(im_penalised_solver *solver, double weight, double objective,
                      double *coefficients)
{
    const im_penalised_problem *problem = solver->problem;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (size_t i = 0; i < problem->coefficients; i++) {
            solver->trial[i] = coefficients[i] + ldexp(solver->step[i], -halvings);
        }
        const double misfit = problem->evaluate(problem->context, solver->trial, NULL, NULL);
        const double gain =
            objective - misfit - weight * roughness(problem, solver->trial, 0.0, NULL);
        if (gain > 0.0) {
            memcpy(coefficients, solver->trial, problem->coefficients * sizeof(double));
            return gain;
        }
    }
    return 0.0;
}

/* From the factor of H: its determinant, its inverse, and what follows from that.
 * As c moves by -H^-1 D'D c per unit of lambda, the roughness moves by -2 (D'D c)' H^-1 (D'D c). */
static bool summarise(im_penalised_solver *solver, const double *coefficients,
                      im_penalised_fit *fit)
{
    const size_t size = solver->problem->coefficients;
    const double *inverse = solver->inverse;
    for (size_t i = 0; i < size; i++) {
        fit->log_determinant += 2.0 * log(inverse[i * size + i]);
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(solver->inverse, size, size);
    if (gsl_linalg_cholesky_invert(&matrix.matrix) != GSL_SUCCESS) {
        return false;
    }
    double *pull = memset(solver->step, 0, size * sizeof(double));
    roughness(solver->problem, coefficients, 1.0, pull);
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j <= i; j++) {
            const double both_halves = (i == j ? 1.0 : 2.0) * inverse[i * size + j];
            fit->freedom += both_halves * solver->normal[i * size + j];
            fit->roughness_slope -= 2.0 * both_halves * pull[i] * pull[j];
        }
    }
    return isfinite(fit->freedom);
}

bool im_penalised_solve(im_penalised_solver *solver, double weight, double *coefficients,
                        im_penalised_fit *fit)
{
    const im_penalised_problem *problem = solver->problem;
    double gained = INFINITY;
    for (int steps = 0;; steps++) {
        *fit = (im_penalised_fit){.weight = weight,
                                  .misfit = linearise(solver, coefficients),
                                  .roughness = roughness(problem, coefficients, 0.0, NULL)};
        const double objective = fit->misfit + weight * fit->roughness;
        const double promised = find_step(solver, weight, coefficients);
        if (!isfinite(promised)) {
            return false;
        }
        const double negligible = NEGLIGIBLE * objective / (double)problem->observations;
        if (steps == MOST_STEPS || promised <= negligible || gained <= negligible) {
            return summarise(solver, coefficients, fit);
        }
        gained = descend(solver, weight, objective, coefficients);
    }
}

double im_penalised_difference(const im_penalised_solver *solver, const double *coefficients,
                               size_t row, double *variance)
{
    const im_penalised_problem *problem = solver->problem;
    const double *stencil = DIFFERENCE[problem->order];
    const int span = (int)problem->order + 1;
    *variance = 0.0;
    for (size_t k = 0; k <= problem->order; k++) {
        const double *covariances = solver->inverse + (row + k) * problem->coefficients + row;
        *variance += stencil[k] * cblas_ddot(span, stencil, 1, covariances, 1);
    }
    return cblas_ddot(span, stencil, 1, coefficients + row, 1);
}
