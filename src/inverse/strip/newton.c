#include "inverse/strip/newton.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

enum { MOST_DIRECTIONS = 60, MOST_HALVINGS = 7 };

/* The root-mean-square move of L in a difference of sweeps. A sweep is good to about 1e-13. */
static const double DIFFERENCE = 1e-7;
static const double ROUNDING = 1e-14;
/* Of each linear solution, relative to what it explains. */
static const double ACCURACY = 0.02;
/* What the equations leave at the solution is noise, and this share of it is not worth chasing. */
static const double IDLE = 0.01;
/* Over a move of L below this the Jacobian hardly changes: it is kept, and its step is trusted. */
static const double NEARBY = 1e-2;

static double length_of(const double *vector, size_t count)
{
    return cblas_dnrm2((int)count, vector, 1);
}

/* Sweeps `outcome` in place. */
static bool sweep(im_newton *solver)
{
    im_error cause;
    const im_status status = im_scheme_sweep(solver->scheme, solver->outcome, false, &cause);
    if (status != IM_OK && status != IM_NUMERICAL_ERROR) {
        solver->failure = im_fail(solver->error, status, "%s", cause.message);
    }
    return status == IM_OK;
}

/* Sweeps from `point + scale direction`, which it leaves in `trial`. */
static bool evaluate(im_newton *solver, const double *direction, double scale, double *residual)
{
    im_scheme *scheme = solver->scheme;
    for (size_t i = 0; i < scheme->size; i++) {
        solver->trial[i] = solver->point[i] + (direction != NULL ? scale * direction[i] : 0.0);
    }
    memcpy(solver->outcome, solver->trial, scheme->size * sizeof(double));
    const bool has_run = sweep(solver);
    for (size_t i = 0; i < scheme->size; i++) {
        residual[i] = isinf(solver->trial[i]) ? 0.0 : solver->outcome[i] - solver->trial[i];
    }
    for (size_t row = 0; row < scheme->rows; row++) {
        residual[scheme->size + row] = solver->level_weight * im_scheme_level(scheme, row);
    }
    return has_run && isfinite(length_of(residual, solver->equations));
}

/* The same, so near the point that the model must not change its rules of quadrature. */
static bool evaluate_nearby(im_newton *solver, const double *direction, double scale,
                            double *residual)
{
    im_forward *forward = &solver->scheme->forward;
    const bool keeps_steps = forward->keeps_steps;
    forward->keeps_steps = true;
    const bool has_run = evaluate(solver, direction, scale, residual);
    forward->keeps_steps = keeps_steps;
    return has_run;
}

static bool differentiate(void *context, const double *direction, double *image)
{
    im_newton *solver = context;
    const double scale = DIFFERENCE * sqrt((double)solver->scheme->size);
    const bool has_run = evaluate_nearby(solver, direction, scale, image);
    for (size_t i = 0; i < solver->equations; i++) {
        image[i] = (image[i] - solver->residual[i]) / scale;
    }
    return has_run;
}

void im_newton_init(im_newton *solver, im_scheme *scheme, im_pool *pool, im_error *error)
{
    const size_t equations = scheme->size + scheme->rows;
    *solver = (im_newton){.scheme = scheme,
                          .equations = equations,
                          .point = im_pool_doubles(pool, scheme->size),
                          .residual = im_pool_doubles(pool, equations),
                          .trial = im_pool_doubles(pool, scheme->size),
                          .outcome = im_pool_doubles(pool, scheme->size),
                          .step = im_pool_doubles(pool, scheme->size),
                          .remainder = im_pool_doubles(pool, equations),
                          .error = error};
    im_krylov_init(&solver->jacobian, scheme->size, equations,
                   MOST_DIRECTIONS + im_populations(scheme->problem), differentiate, solver, pool);
}

bool im_newton_begin(im_newton *solver, const double *iterate)
{
    memmove(solver->point, iterate, solver->scheme->size * sizeof *iterate);
    im_scheme_set_limits(solver->scheme, solver->point);
    solver->jacobian.count = 0;
    return evaluate(solver, NULL, 0.0, solver->residual);
}

/* A constant hazard in each row's first strip. The shape of the census may not ask for those
 * directions, though the levels need them. */
static bool seed_directions(im_newton *solver)
{
    const im_scheme *scheme = solver->scheme;
    for (size_t row = 0; row < scheme->rows; row++) {
        const size_t first = row * scheme->problem->grid.ages;
        const size_t strip = im_scheme_has_level(scheme, row) ? im_scheme_first_strip(scheme) : 0;
        memset(solver->step, 0, scheme->size * sizeof(double));
        for (size_t age = 0; age < strip && isfinite(solver->point[first + age]); age++) {
            solver->step[first + age] = (double)age;
        }
        if (!im_krylov_add(&solver->jacobian, solver->step)) {
            return false;
        }
    }
    return true;
}

static bool find_step(im_newton *solver)
{
    const double negligible = fmax(ROUNDING * sqrt((double)solver->scheme->size),
                                   IDLE * length_of(solver->residual, solver->equations));
    memcpy(solver->remainder, solver->residual, solver->equations * sizeof(double));
    return (solver->jacobian.count > 0 || solver->level_weight == 0.0 || seed_directions(solver)) &&
           im_krylov_solve(&solver->jacobian, ACCURACY, negligible, solver->remainder,
                           solver->step);
}

/* Halves the step until the residual falls (Armijo's rule). Leaves the new point in `trial` and its
 * residual in `remainder`, and returns the largest move of L; NaN if there is no such point. */
static double search_line(im_newton *solver)
{
    const double before = length_of(solver->residual, solver->equations);
    const double promised = before - length_of(solver->remainder, solver->equations);
    const double move =
        fabs(solver->step[cblas_idamax((int)solver->scheme->size, solver->step, 1)]);
    for (int halvings = 0; halvings <= MOST_HALVINGS && solver->failure == IM_OK; halvings++) {
        const double share = ldexp(1.0, -halvings);
        if (evaluate(solver, solver->step, share, solver->remainder) &&
            (move < NEARBY ||
             length_of(solver->remainder, solver->equations) < before - 0.01 * share * promised)) {
            return share * move;
        }
    }
    return NAN;
}

im_progress im_newton_iterate(im_newton *solver, double tolerance, size_t most_steps,
                              im_iterates *iterates, im_pool *pool)
{
    im_scheme *scheme = solver->scheme;
    double last_move = INFINITY;
    for (size_t taken = 0; taken < most_steps && !pool->failed; taken++) {
        const double move = find_step(solver) ? search_line(solver) : NAN;
        if (isnan(move)) {
            return IM_STALLED;
        }
        const double change = im_iterates_add(iterates, scheme, solver->point, solver->trial, pool);
        memcpy(solver->point, solver->trial, scheme->size * sizeof(double));
        memcpy(solver->residual, solver->remainder, solver->equations * sizeof(double));
        if (change <= tolerance) {
            return IM_SETTLED;
        }
        scheme->forward.keeps_steps |= move < NEARBY && move > last_move / 2.0;
        if (move >= NEARBY || move > last_move / 2.0) {
            solver->jacobian.count = 0;
        }
        last_move = move;
    }
    return IM_UNFINISHED;
}

/* A level counts as much as an error of the same size throughout the first strip. */
void im_newton_use_levels(im_newton *solver, bool used)
{
    solver->level_weight = used ? sqrt((double)im_scheme_first_strip(solver->scheme)) : 0.0;
}

double im_newton_feedback(im_newton *solver)
{
    const im_scheme *scheme = solver->scheme;
    const size_t ages = scheme->problem->grid.ages;
    const double share = 1e-3;
    double *before = memcpy(solver->remainder, scheme->increments, scheme->size * sizeof(double));
    for (size_t i = 0; i < scheme->size; i++) {
        const bool is_born = im_scheme_has_level(scheme, i / ages) && i % ages > 0;
        solver->outcome[i] = solver->point[i] + (is_born ? share : 0.0);
    }
    if (!sweep(solver)) {
        return NAN;
    }
    double largest = 0.0;
    for (size_t i = 0; i < scheme->size; i++) {
        if (im_scheme_has_level(scheme, i / ages) && i % ages < im_scheme_first_strip(scheme)) {
            largest = fmax(largest, fabs(scheme->increments[i] - before[i]));
        }
    }
    return largest / share;
}

bool im_newton_respond(im_newton *solver, const double *shift, double *direct, double *indirect)
{
    im_scheme *scheme = solver->scheme;
    const size_t size = scheme->size;
    const double scale = DIFFERENCE * sqrt((double)size) / (length_of(shift, size) + ROUNDING);
    double *census = scheme->census;
    for (size_t i = 0; i < size; i++) {
        direct[i] = census[i] * exp(scale * shift[i]);
    }
    scheme->census = direct;
    const bool has_run = evaluate_nearby(solver, NULL, 0.0, solver->remainder);
    scheme->census = census;
    for (size_t i = 0; i < solver->equations; i++) {
        solver->remainder[i] = (solver->remainder[i] - solver->residual[i]) / scale;
    }
    memcpy(direct, solver->remainder, size * sizeof *direct);
    if (!has_run ||
        !im_krylov_solve(&solver->jacobian, ACCURACY, 0.0, solver->remainder, solver->step)) {
        return false;
    }
    /* The hazard is taken from G(L), which is L plus the residual. */
    for (size_t i = 0; i < size; i++) {
        indirect[i] = solver->step[i] + solver->remainder[i] - direct[i];
    }
    return true;
}
