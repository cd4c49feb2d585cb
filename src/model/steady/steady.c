/* The unknowns are the logarithms of the births and, if the rates depend on it, of the population.
 * Each is pushed towards the value that the others imply. Implicit steps of that flow, ever longer,
 * follow it to where the population would go and end as Newton's method: pseudo-transient
 * continuation. A line that dies out just keeps falling, and so does no harm.
 *
 * For an exponential state, the growth rate is tied to the total of the births and acts as crowding
 * would: more births, a steeper discount. */
#include "model/steady/steady.h"

#include "model/findings.h"
#include "model/tabulate.h"
#include "numerics/gsl_errors.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 400 };
static const double TOLERANCE = 1e-12;
static const double LONGEST_MOVE = 2.0;
static const double LONGEST_PACE = 1e6;
/* Of the logarithm of the total births: beyond it the population is gone, or boundless. */
static const double HORIZON = 150.0;

/* The births per year of a population too small to crowd itself. */
static const double VANISHING = 1e-40;

typedef enum { FROM_THE_COHORTS, FROM_THE_STATE, WHEN_RARE } approach;

typedef struct {
    im_renewal *run;
    double time;
    bool crowded, rare;
    size_t size;
    im_steady *state;
    double *implied; /* the births, then the population */
    double *point, *residual, *nudged, *matrix;
} search;

static double total_births(const search *at)
{
    double total = 0.0;
    for (size_t line = 0; line < at->run->lines; line++) {
        total += exp(at->point[line]);
    }
    return total;
}

static double life_span(const im_renewal *run)
{
    return im_grid_age(run->grid, run->grid.ages - 1);
}

static double *unknown(const search *at, size_t i)
{
    const size_t lines = at->run->lines;
    return i < lines ? &at->state->births[i] : &at->state->population[i - lines];
}

/* Returns the largest imbalance, relative to the total of its kind. */
static double evaluate(const search *at, double *residual)
{
    im_renewal *run = at->run;
    im_steady *state = at->state;
    const double level = total_births(at);
    const double scale = at->rare ? VANISHING / level : 1.0;
    for (size_t i = 0; i < at->size; i++) {
        *unknown(at, i) = exp(at->point[i]) * (i < run->lines ? scale : 1.0);
    }
    const double totals[] = {level * scale, cblas_dasum((int)run->groups, state->population, 1)};
    state->growth = at->crowded && !at->rare ? 0.0 : log(level) / life_span(run);
    im_renewal_settle(run, at->time, state->population, state->growth, state->births, at->implied);
    im_renewal_count(run, at->implied + run->lines);
    double imbalance = 0.0;
    for (size_t i = 0; i < at->size; i++) {
        const double value = *unknown(at, i);
        residual[i] = log(at->implied[i] / value + 1e-9) - log1p(1e-9);
        imbalance = fmax(imbalance, fabs(at->implied[i] - value) / totals[i >= run->lines]);
    }
    return imbalance;
}

/* Solves (1 / pace - Jacobian) move = residual. */
static void move(const search *at, double pace, gsl_permutation *pivots)
{
    const double nudge = 1e-6;
    const size_t size = at->size;
    for (size_t j = 0; j < size; j++) {
        const double kept = at->point[j];
        at->point[j] += nudge;
        evaluate(at, at->nudged);
        at->point[j] = kept;
        for (size_t i = 0; i < size; i++) {
            at->matrix[i * size + j] =
                (i == j ? 1.0 / pace : 0.0) - (at->nudged[i] - at->residual[i]) / nudge;
        }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(at->matrix, size, size);
    gsl_vector_view change = gsl_vector_view_array(at->residual, size);
    int sign = 0;
    gsl_linalg_LU_decomp(&matrix.matrix, pivots, &sign);
    gsl_linalg_LU_svx(&matrix.matrix, pivots, &change.vector); /* if singular, an explicit step */
    for (size_t i = 0; i < size; i++) {
        at->point[i] += fmax(-LONGEST_MOVE, fmin(LONGEST_MOVE, at->residual[i]));
        at->point[i] = fmax(at->point[i], -3.0 * HORIZON);
    }
}

static im_steadiness iterate(const search *at, double pace, gsl_permutation *pivots)
{
    double before = INFINITY;
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const double imbalance = evaluate(at, at->residual);
        const double level = log(total_births(at));
        if (imbalance < TOLERANCE && !at->run->unrevised) {
            return IM_STEADY_FOUND;
        }
        if (!(fabs(level) < HORIZON)) {
            return level < 0.0 ? IM_STEADY_EMPTY : IM_STEADY_UNBOUNDED;
        }
        pace = imbalance > 1.05 * before ? fmax(0.25, pace / 4.0) : fmin(LONGEST_PACE, 2.0 * pace);
        before = imbalance;
        move(at, pace, pivots);
    }
    return IM_STEADY_LOST;
}

static void guess(const search *at)
{
    const im_renewal *run = at->run;
    double *population = at->state->population;
    im_renewal_count(run, population);
    const double people = cblas_dasum((int)run->groups, population, 1);
    const double each = people > 0.0 ? people / (double)run->groups : 1.0;
    for (size_t i = 0; at->crowded && i < at->size; i++) {
        at->point[i] = i < run->lines ? log(each / life_span(run))
                                      : log(fmax(population[i - run->lines], 1e-3 * each));
    }
}

static void begin_at(const search *at, const im_steady *near)
{
    const im_renewal *run = at->run;
    const double scale = at->crowded ? 0.0
                                     : near->growth * life_span(run) -
                                           log(cblas_dasum((int)run->lines, near->births, 1));
    for (size_t i = 0; i < at->size; i++) {
        at->point[i] = fmax(-3.0 * HORIZON, i < run->lines ? log(near->births[i]) + scale
                                                           : log(near->population[i - run->lines]));
    }
}

static void standardise(const search *at)
{
    im_renewal *run = at->run;
    im_steady *state = at->state;
    const double people = cblas_dasum((int)run->groups, at->implied + run->lines, 1);
    cblas_dscal((int)run->lines, IM_STANDARD_MILLION / people, state->births, 1);
    im_renewal_settle(run, at->time, state->population, state->growth, state->births, at->implied);
    im_renewal_count(run, state->population);
}

static im_status find(im_renewal *run, double time, approach way, im_pool *pool, im_steady *steady,
                      im_error *error)
{
    const bool crowded = im_rates_use_population(run->rates);
    const size_t size = run->lines + (crowded ? run->groups : 0);
    const im_steady near = way == FROM_THE_STATE ? *steady : (im_steady){0};
    *steady = (im_steady){.births = im_pool_doubles(pool, run->lines),
                          .population = im_pool_doubles(pool, run->groups)};
    const search at = {.run = run,
                       .time = time,
                       .crowded = crowded,
                       .rare = crowded && way == WHEN_RARE,
                       .size = size,
                       .state = steady,
                       .implied = im_pool_doubles(pool, run->lines + run->groups),
                       .point = im_pool_doubles(pool, size),
                       .residual = im_pool_doubles(pool, size),
                       .nudged = im_pool_doubles(pool, size),
                       .matrix = im_pool_doubles(pool, size * size)};
    gsl_permutation pivots = {size, im_pool_alloc(pool, size, sizeof(size_t))};
    if (pool->failed) {
        return im_fail_memory(error);
    }
    im_gsl_return_errors();
    if (way == FROM_THE_COHORTS) {
        guess(&at);
    } else if (way == FROM_THE_STATE) {
        begin_at(&at, &near);
    }
    for (size_t i = run->lines; at.rare && i < size; i++) {
        at.point[i] = log(VANISHING);
    }
    steady->outcome = iterate(&at, way == FROM_THE_STATE ? LONGEST_PACE : 1.0, &pivots);
    if (steady->outcome == IM_STEADY_FOUND && !crowded) {
        standardise(&at);
    }
    return IM_OK;
}

im_status im_steady_find(im_renewal *run, double time, im_pool *pool, im_steady *steady,
                         im_error *error)
{
    const im_status status = find(run, time, FROM_THE_COHORTS, pool, steady, error);
    const size_t ages = run->grid.ages;
    for (size_t i = 0; run->perturbation != NULL && i < run->state_count * ages; i++) {
        const im_state *state = &run->states[i / ages];
        cblas_dscal((int)state->count, run->perturbation[i],
                    im_renewal_cohort(run, i % ages, IM_OLDER_SIDE) + state->first, 1);
    }
    return status;
}

im_status im_steady_polish(im_renewal *run, double time, im_pool *pool, im_steady *steady,
                           im_error *error)
{
    return find(run, time, FROM_THE_STATE, pool, steady, error);
}

im_status im_steady_when_rare(im_renewal *run, double time, im_pool *pool, im_steady *steady,
                              im_error *error)
{
    return find(run, time, WHEN_RARE, pool, steady, error);
}

im_status im_steady_report(im_renewal *run, im_steady *steady, im_result *result, im_error *error)
{
    const double time = im_grid_age(run->grid, run->interval);
    const im_status status = find(run, time, FROM_THE_COHORTS, &result->record.pool, steady, error);
    if (status != IM_OK) {
        return status;
    }
    if (im_rates_use_time(run->rates)) {
        im_notes_add(&result->notes, IM_REMARK,
                     "the rates vary in time; they are held as they are at t = %g (--time)", time);
    }
    if (steady->outcome == IM_STEADY_FOUND) {
        im_report_equilibrium(&(im_totals){steady->growth, run->groups, steady->population,
                                           run->lines, steady->births},
                              result);
        im_tabulate_states(run, 1.0, &result->record, &result->notes);
    } else if (steady->outcome == IM_STEADY_LOST) {
        result->converged = false;
        im_record_number(&result->record, NAN, "1/year", "growth_rate");
        im_notes_add(&result->notes, IM_WARNING,
                     "the search for an equilibrium did not converge in %d steps; a [history] "
                     "nearer to it may help",
                     MOST_ITERATIONS);
    } else {
        im_report_no_equilibrium(steady->outcome == IM_STEADY_EMPTY
                                     ? "the population dies out"
                                     : "nothing checks the population's growth",
                                 result);
    }
    if (steady->outcome == IM_STEADY_EMPTY && im_rates_use_population(run->rates)) {
        im_notes_add(&result->notes, IM_REMARK,
                     "the search began at the numbers in [history], or at one person; if larger "
                     "numbers help this population, begin there");
    }
    return IM_OK;
}
