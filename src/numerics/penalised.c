/* Gauss-Newton with step halving. Cholesky's method is not harmed by the poor scaling of the normal
 * equations, and each step mends the rounding of the one before. */
#include "numerics/penalised.h"

#include "numerics/dense.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 100, MOST_HALVINGS = 10, MOST_CORRECTIONS = 2 };

/* Stop when a step brings less than this share of one observation's variance. The coefficients are
 * then within 1% of a standard error of the minimum. */
static const double NEGLIGIBLE = 1e-4;

/* Very precise data drown the penalty in rounding, which would leave H singular wherever they say
 * nothing themselves. Marquardt's damping, by this share of the diagonal, keeps the coefficients
 * still in those directions and does not move the minimum. */
static const double DAMPING = 1e-14;

static void linearise(im_penalised_solver *solver)
{
    const im_penalised_problem *problem = solver->problem;
    im_envelope_clear(&solver->normal);
    memset(solver->gradient, 0, problem->coefficients * sizeof(double));
    solver->misfit = problem->evaluate(problem->context, solver->coefficients, &solver->normal,
                                       solver->gradient);
}

im_status im_penalised_init(im_penalised_solver *solver, const im_penalised_problem *problem,
                            double *coefficients, im_pool *pool, im_error *error)
{
    const size_t size = problem->coefficients;
    size_t *of_prior = im_pool_alloc(pool, size, sizeof *of_prior);
    size_t *of_all = im_pool_alloc(pool, size, sizeof *of_all);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    for (size_t i = 0; i < size; i++) {
        of_prior[i] = i;
    }
    im_penalty_reach(&problem->rough, of_prior);
    im_penalty_reach(&problem->fixed, of_prior);
    for (size_t i = 0; i < size; i++) {
        of_all[i] = problem->first[i] < of_prior[i] ? problem->first[i] : of_prior[i];
    }
    *solver = (im_penalised_solver){.problem = problem,
                                    .noise = 1.0,
                                    .normal = im_envelope_alloc(pool, size, of_all),
                                    .gradient = im_pool_doubles(pool, size),
                                    .factor = im_envelope_alloc(pool, size, of_all),
                                    .inverse = im_envelope_alloc(pool, size, of_all),
                                    .prior_factor = im_envelope_alloc(pool, size, of_prior),
                                    .prior_inverse = im_envelope_alloc(pool, size, of_prior),
                                    .step = im_pool_doubles(pool, size),
                                    .solution = im_pool_doubles(pool, size),
                                    .work = im_pool_doubles(pool, 2 * size)};
    solver->coefficients = coefficients;
    if (pool->failed) {
        return im_fail_memory(error);
    }
    linearise(solver);
    return IM_OK;
}

/* With no more rows than coefficients, the rows are independent under the prior. P then need not be
 * factorised, which differences of a high order would not bear. */
static bool rows_are_independent(const im_penalised_problem *problem)
{
    return problem->rough.rows + problem->fixed.rows == problem->coefficients;
}

/* Returns the log determinant of H P^-1, or NaN. */
static double factorise(const im_penalised_solver *solver, double weight)
{
    const im_envelope *prior = &solver->prior_factor;
    im_envelope_clear(prior);
    im_penalty_add(&solver->problem->rough, weight, prior);
    im_penalty_add(&solver->problem->fixed, solver->noise * solver->noise, prior);
    im_envelope_copy(&solver->factor, &solver->normal);
    for (size_t i = 0; i < prior->size; i++) {
        for (size_t j = prior->first[i]; j <= i; j++) {
            im_envelope_row(&solver->factor, i)[j] += im_envelope_row(prior, i)[j];
        }
        im_envelope_row(&solver->factor, i)[i] *= 1.0 + DAMPING;
        im_envelope_row(prior, i)[i] *= 1.0 + DAMPING;
    }
    const double of_all = im_envelope_factor(&solver->factor);
    if (rows_are_independent(solver->problem)) {
        return of_all - im_penalty_log_stiffness(&solver->problem->rough, weight) -
               im_penalty_log_stiffness(&solver->problem->fixed, solver->noise * solver->noise);
    }
    const double of_prior = im_envelope_factor(prior);
    im_envelope_invert(prior, &solver->prior_inverse);
    return of_all - of_prior;
}

/* The trace of H^-1 J'J, as that of I - H^-1 P: precise data would lose the first to rounding. */
static double freedom_of(const im_penalised_solver *solver, double weight)
{
    const im_penalty *penalties[] = {&solver->problem->rough, &solver->problem->fixed};
    const double weights[] = {weight, solver->noise * solver->noise};
    double freedom = (double)solver->problem->coefficients;
    for (size_t p = 0; p < 2; p++) {
        for (size_t i = 0; i < penalties[p]->rows; i++) {
            const im_penalty_row *row = &penalties[p]->row[i];
            freedom -= weights[p] * row->stiffness *
                       im_envelope_form(&solver->inverse, row->value, row->first, row->count);
        }
    }
    return freedom;
}

/* With the factor as it stands. */
static void find_step(const im_penalised_solver *solver, double weight, double *step)
{
    const im_penalised_problem *problem = solver->problem;
    memcpy(step, solver->gradient, problem->coefficients * sizeof(double));
    im_penalty_at(&problem->rough, solver->coefficients, -weight, step);
    im_penalty_at(&problem->fixed, solver->coefficients, -solver->noise * solver->noise, step);
    im_envelope_solve(&solver->factor, step);
}

/* |r - J step|^2 */
static double misfit_after_step(const im_penalised_solver *solver)
{
    const size_t size = solver->problem->coefficients;
    for (size_t i = 0; i < size; i++) {
        solver->work[i] = -2.0 * solver->gradient[i];
    }
    im_envelope_apply(&solver->normal, 1.0, solver->step, solver->work);
    return fmax(0.0, solver->misfit + im_dense_dot(solver->step, solver->work, size));
}

bool im_penalised_foresee(im_penalised_solver *solver, double weight, im_penalised_fit *fit)
{
    const im_penalised_problem *problem = solver->problem;
    const size_t size = problem->coefficients;
    const double variance = solver->noise * solver->noise;
    *fit = (im_penalised_fit){.weight = weight, .log_determinant = factorise(solver, weight)};
    if (isnan(fit->log_determinant)) {
        return false;
    }
    find_step(solver, weight, solver->step);
    im_envelope_invert(&solver->factor, &solver->inverse);
    fit->freedom = freedom_of(solver, weight);
    fit->misfit = misfit_after_step(solver);

    /* As c moves by -H^-1 D'D c per unit of lambda, the roughness moves by -2 |L^-1 D'D c|^2. */
    double *pull = memset(solver->work, 0, size * sizeof(double));
    double *solution = solver->solution;
    for (size_t i = 0; i < size; i++) {
        solution[i] = solver->coefficients[i] + solver->step[i];
    }
    fit->restraint = variance * im_penalty_at(&problem->fixed, solution, 0.0, NULL);
    fit->roughness = im_penalty_at(&problem->rough, solution, 1.0, pull);
    im_envelope_forward(&solver->factor, pull);
    fit->roughness_slope = -2.0 * im_dense_dot(pull, pull, size);
    return isfinite(fit->freedom + fit->roughness);
}

static double objective(const im_penalised_solver *solver, double weight)
{
    const im_penalised_problem *problem = solver->problem;
    const double rough = im_penalty_at(&problem->rough, solver->coefficients, 0.0, NULL);
    return (solver->misfit + weight * rough) / (solver->noise * solver->noise) +
           im_penalty_at(&problem->fixed, solver->coefficients, 0.0, NULL);
}

/* Precise data confine the coefficients to a narrow curved valley, which a straight step leaves.
 * This is the second-order correction that leads back into it. */
static void return_to_valley(im_penalised_solver *solver, double weight)
{
    const size_t size = solver->problem->coefficients;
    double *correction = solver->work + size;
    find_step(solver, weight, correction);
    for (size_t i = 0; i < size; i++) {
        solver->coefficients[i] += correction[i];
    }
    linearise(solver);
}

double im_penalised_advance(im_penalised_solver *solver, double weight)
{
    const size_t size = solver->problem->coefficients;
    const double before = objective(solver, weight);
    const double *start = memcpy(solver->work, solver->coefficients, size * sizeof(double));
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (size_t i = 0; i < size; i++) {
            solver->coefficients[i] = start[i] + ldexp(solver->step[i], -halvings);
        }
        linearise(solver);
        double after = objective(solver, weight);
        for (int i = 0; halvings == 0 && i < MOST_CORRECTIONS && after > before + NEGLIGIBLE; i++) {
            return_to_valley(solver, weight);
            after = objective(solver, weight);
        }
        if (after <= before + NEGLIGIBLE) {
            return before - after;
        }
    }
    memcpy(solver->coefficients, start, size * sizeof(double));
    linearise(solver);
    return 0.0;
}

bool im_penalised_solve(im_penalised_solver *solver, double weight, im_penalised_fit *fit)
{
    double gain = INFINITY;
    for (int steps = 0; im_penalised_foresee(solver, weight, fit); steps++) {
        if (steps == MOST_STEPS || gain <= NEGLIGIBLE) {
            fit->misfit = solver->misfit;
            return true;
        }
        gain = im_penalised_advance(solver, weight);
    }
    return false;
}

/* The freedom is the share of the row's prior variance that the data remove: Wood & Fasiolo
 * (2017). */
void im_penalised_row(const im_penalised_solver *solver, double weight, size_t row, double *square,
                      double *freedom)
{
    const im_penalty_row *at = &solver->problem->rough.row[row];
    const double value = im_penalty_row_at(at, solver->solution);
    const double scale = weight * at->stiffness;
    const double before =
        rows_are_independent(solver->problem)
            ? 1.0
            : scale * im_envelope_form(&solver->prior_inverse, at->value, at->first, at->count);
    const double after =
        scale * im_envelope_form(&solver->inverse, at->value, at->first, at->count);
    *square = at->stiffness * value * value;
    *freedom = fmax(0.0, fmin(1.0, before) - after);
}
