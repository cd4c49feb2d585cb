/* The search for a solution: the paper's sweeps while they are fast, and otherwise Newton's method
 * from one start after another. */
#include "inverse/strip/solution.h"

#include "inverse/strip/scatter.h"
#include "inverse/strip/starts.h"
#include "inverse/strip/sweeps.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

enum { MOST_STEPS_FROM_A_START = 25 };

/* The equations outnumber the unknowns, so a false solution meets them this well only by a rare
 * chance. */
static const double EXACT = 1e-4;
static const double NO_FEEDBACK = 1e-3;
static const double SAME_GRID = 1e-9;
static const double DEVIATIONS = 5.0;
/* Two solutions that differ by less, in L, are one. */
static const double SAME = 1e-3;

typedef struct {
    double *point; /* NULL until there is one */
    im_progress progress;
    double residual;
    bool fits;     /* it settled, and meets the equations to within the noise */
    bool positive; /* its hazard is not surely negative in the first strip */
} candidate;

static void take_increments(im_solution *solution, const im_inversion_options *options)
{
    const im_scheme *scheme = &solution->scheme;
    const size_t ages = scheme->problem->grid.ages;
    memcpy(solution->increments, scheme->increments, scheme->size * sizeof(double));
    for (size_t first = 0; first < scheme->size; first += ages) {
        im_local_noise(scheme->increments + first, ages, solution->noise + first);
    }
    for (size_t i = 0; !isnan(options->noise) && i < scheme->size; i++) {
        solution->noise[i] = options->noise;
    }
}

bool im_has_first_strip(const im_solution *solution, size_t row)
{
    const double *increments = solution->increments + row * solution->scheme.problem->grid.ages;
    bool any = false;
    for (size_t age = 0; age < im_scheme_first_strip(&solution->scheme); age++) {
        any = any || !isnan(increments[age]);
    }
    return any;
}

double im_largest_residual(const im_solution *solution)
{
    const im_scheme *scheme = &solution->scheme;
    const size_t ages = scheme->problem->grid.ages;
    double largest = 0.0;
    for (size_t i = 0; i < scheme->size; i++) {
        const bool is_level = i % ages == 0 && im_scheme_has_level(scheme, i / ages);
        largest =
            fmax(largest, fabs(is_level ? solution->increments[i] : solution->newton.residual[i]));
    }
    return largest;
}

bool im_shares_grid(const im_solution *solution)
{
    bool has_level = false;
    for (size_t row = 0; row < solution->scheme.rows; row++) {
        has_level = has_level || im_scheme_has_level(&solution->scheme, row);
    }
    return has_level && im_largest_residual(solution) < SAME_GRID;
}

double im_typical_noise(const im_solution *solution)
{
    const size_t ages = solution->scheme.problem->grid.ages;
    double noise = 0.0;
    for (size_t first = 0; first < solution->scheme.size; first += ages) {
        noise = fmax(noise, gsl_stats_mean(solution->noise + first, 1, ages / 2));
        noise = fmax(noise, solution->noise[first]);
    }
    return noise;
}

double im_residual_allowed(const im_solution *solution)
{
    return EXACT + DEVIATIONS * im_typical_noise(solution);
}

static bool is_positive(const im_solution *solution)
{
    const im_scheme *scheme = &solution->scheme;
    for (size_t first = 0; first < scheme->size; first += scheme->problem->grid.ages) {
        double highest = 0.0;
        for (size_t i = first; i < first + im_scheme_first_strip(scheme); i++) {
            const double cumulative = solution->newton.point[i];
            if (cumulative < highest - EXACT - 2.0 * DEVIATIONS * solution->noise[i]) {
                return false;
            }
            highest = fmax(highest, cumulative - DEVIATIONS * solution->noise[i]);
        }
    }
    return true;
}

im_progress im_solve_from(im_solution *solution, const double *iterate,
                          const im_inversion_options *options)
{
    im_iterates *iterates = &solution->iterates;
    const size_t most = (size_t)options->max_sweeps;
    const size_t left = iterates->count < most ? most - iterates->count : 0;
    const size_t steps = left < MOST_STEPS_FROM_A_START ? left : MOST_STEPS_FROM_A_START;
    im_newton *newton = &solution->newton;
    solution->scheme.forward.keeps_steps = false;
    if (!im_newton_begin(newton, iterate)) {
        return IM_DIVERGED;
    }
    iterates->accelerated_from =
        iterates->accelerated_from == 0 && steps > 0 ? iterates->count : iterates->accelerated_from;
    const im_progress progress =
        im_newton_iterate(newton, options->tolerance, steps, iterates, &solution->pool);
    if (progress != IM_SETTLED) {
        im_newton_begin(newton, newton->point); /* the last sweep was only a trial */
    }
    take_increments(solution, options);
    return progress == IM_UNFINISHED && steps < left ? IM_STALLED : progress;
}

void im_return_to(im_solution *solution, const double *point, const im_inversion_options *options)
{
    im_newton *newton = &solution->newton;
    if (im_newton_begin(newton, point)) {
        take_increments(solution, options);
        im_iterates_add(&solution->iterates, &solution->scheme, point, point, &solution->pool);
    }
}

static double distance(const double *one, const double *other, size_t count)
{
    double largest = 0.0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(one[i] - other[i])); /* fmax skips the NaN at a pole */
    }
    return largest;
}

static bool is_better(const candidate *one, const candidate *other)
{
    if (other->point == NULL || one->fits != other->fits) {
        return other->point == NULL || one->fits;
    }
    return one->fits && one->positive != other->positive ? one->positive
                                                         : one->residual < other->residual;
}

/* Of Newton's point. */
static candidate examine(im_solution *solution, im_progress progress)
{
    if (progress == IM_DIVERGED) {
        return (candidate){.progress = progress};
    }
    const double residual = im_largest_residual(solution);
    return (candidate){im_pool_copy(&solution->pool, solution->newton.point, solution->scheme.size,
                                    sizeof(double)),
                       progress, residual,
                       progress == IM_SETTLED && residual <= im_residual_allowed(solution),
                       is_positive(solution)};
}

/* Notes a second solution that is as good as the best. */
static void keep_better(im_solution *solution, const candidate *found, candidate *best)
{
    if (found->point == NULL) {
        return;
    }
    const double apart =
        best->point != NULL ? distance(found->point, best->point, solution->scheme.size) : INFINITY;
    const bool is_same = apart <= SAME + im_residual_allowed(solution);
    if (found->fits && best->fits && !is_same && found->positive >= best->positive) {
        solution->separation = found->positive == best->positive ? apart : 0.0;
    }
    if (is_same ? found->progress == IM_SETTLED : is_better(found, best)) {
        *best = *found;
    }
}

/* Whether it could be the true solution, given that the step's error is not yet known. */
static bool is_plausible(const im_solution *solution, const candidate *found)
{
    return found->point != NULL && found->progress == IM_SETTLED && found->positive &&
           found->residual <= im_residual_allowed(solution) + IM_LEVEL_SLACK;
}

/* With the levels, from one start after another. Noise lets a false solution fit by chance, so one
 * that is not exact needs a second start. */
static void search(im_solution *solution, double *iterate, const double *start,
                   const im_inversion_options *options, candidate *best)
{
    enum { LIMIT_OF_SWEEPS, VARIABLE_R, STEADY_BIRTHS, GIVEN, STARTS };
    const im_scheme *scheme = &solution->scheme;
    im_newton_use_levels(&solution->newton, true);
    const bool has_limit = solution->progress == IM_SETTLED && best->point == NULL;
    const int first = has_limit ? LIMIT_OF_SWEEPS : VARIABLE_R;
    for (int which = first; which < STARTS && solution->newton.failure == IM_OK &&
                            solution->iterates.count < (size_t)options->max_sweeps;
         which++) {
        if (which != LIMIT_OF_SWEEPS) {
            im_scheme_start(scheme, start, iterate);
        }
        if (which == VARIABLE_R || which == STEADY_BIRTHS) {
            (which == VARIABLE_R ? im_start_variable_r : im_start_steady_births)(scheme, iterate);
        }
        const candidate found = examine(solution, im_solve_from(solution, iterate, options));
        keep_better(solution, &found, best);
        if (is_plausible(solution, best) && (best->residual <= EXACT || which > first)) {
            return;
        }
    }
}

/* Takes over from the sweeps, which ended at `iterate`. While the feedback is weak the paper's
 * equations come first, and their solution stands unless one that fits the levels is found. */
static void go_on(im_solution *solution, double *iterate, const double *start,
                  const im_inversion_options *options)
{
    candidate paper = {0};
    if (solution->feedback < IM_STRONG_FEEDBACK) {
        if (solution->progress != IM_SETTLED) {
            solution->progress = im_solve_from(solution, iterate, options);
        }
        paper = examine(solution, solution->progress);
        if (is_plausible(solution, &paper) ||
            (paper.progress == IM_SETTLED && solution->feedback < NO_FEEDBACK)) {
            return;
        }
    }
    candidate best = paper;
    const size_t sweeps = solution->iterates.count;
    search(solution, iterate, start, options, &best);
    if (paper.progress == IM_SETTLED && paper.point != NULL && !is_plausible(solution, &best)) {
        best = paper;
    }
    im_newton_use_levels(&solution->newton, best.point != paper.point);
    if (best.point == NULL) {
        solution->progress = IM_DIVERGED;
    } else if (solution->iterates.count > sweeps) {
        solution->progress = best.progress;
        if (distance(solution->newton.point, best.point, solution->scheme.size) > 0.0 ||
            best.point == paper.point) {
            im_return_to(solution, best.point, options);
        }
    }
}

/* Where nobody dies. At an iterate it could not be trusted: a false solution may be one in which
 * the newborn do not live to be parents. */
static double measure_feedback(im_solution *solution)
{
    im_newton *newton = &solution->newton;
    const double *none = im_pool_doubles(&solution->pool, solution->scheme.problem->grid.ages);
    if (none == NULL) {
        return NAN;
    }
    im_scheme_start(&solution->scheme, none, newton->point);
    return im_newton_begin(newton, newton->point) ? im_newton_feedback(newton) : NAN;
}

im_status im_solve(im_solution *solution, const im_densities *problem,
                   const im_forward_model *projection, const double *start,
                   const im_inversion_options *options, im_error *error)
{
    *solution = (im_solution){.refine = 1};
    im_pool *pool = &solution->pool;
    im_scheme *scheme = &solution->scheme;
    im_status status = im_scheme_init(scheme, problem, projection, pool, error);
    double *iterate = im_pool_doubles(pool, scheme->size);
    solution->increments = im_pool_doubles(pool, scheme->size);
    solution->noise = im_pool_doubles(pool, scheme->size);
    im_iterates_init(&solution->iterates, scheme, start, pool);
    im_newton_init(&solution->newton, scheme, pool, error);
    if (status != IM_OK || pool->failed) {
        return status != IM_OK ? status : im_fail_memory(error);
    }
    solution->feedback = measure_feedback(solution);
    im_scheme_start(scheme, start, iterate);
    status =
        im_sweep(scheme, options, iterate, &solution->iterates, &solution->progress, pool, error);
    if (status != IM_OK) {
        return status;
    }
    take_increments(solution, options);
    if (solution->progress == IM_SETTLED && !im_newton_begin(&solution->newton, iterate)) {
        solution->progress = IM_DIVERGED;
    }
    if (options->iteration == IM_ITERATION_AUTO &&
        solution->iterates.count < (size_t)options->max_sweeps) {
        go_on(solution, iterate, start, options);
    }
    return pool->failed ? im_fail_memory(error) : solution->newton.failure;
}
