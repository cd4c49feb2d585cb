/* The derivative along a vector is the difference between two runs. A vector holds all that one
 * step hands to the next, each part in units of its own size at the equilibrium. So a small patch
 * counts as much as a large one, and one that has died out shows whether it could be invaded. */
#include "model/steady/linearised.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

/* Long strides cost more, but tell apart many modes that die at nearly one rate. They are taken if
 * the short ones leave this relative error in the rate. */
enum { STRIDES_IN_A_LIFE = 12, LONG_STRIDES = 3, MOST_VECTORS = 60 };
static const double VAGUE = 0.01;
/* Relative: about the square root of the rounding error of a run. */
static const double NUDGE = 1e-7;

typedef struct {
    im_renewal *run;
    double growth;
    double *units; /* by state, by group, and of what the model carries */
    size_t size;
    double *base, *after_step, *after_stride, *nudged;
} linearisation;

typedef enum { COUNT, READ, WRITE } direction;

typedef struct {
    direction way;
    double *vector;
    size_t at;
} cursor;

static void transfer_part(cursor *place, double *values, size_t count, double unit)
{
    for (size_t i = 0; place->way == READ && i < count; i++) {
        place->vector[place->at + i] = values[i] / unit;
    }
    for (size_t i = 0; place->way == WRITE && i < count; i++) {
        values[i] = place->vector[place->at + i] * unit;
    }
    place->at += count;
}

/* Between the run and a vector. Returns the vector's length. */
static size_t transfer(const linearisation *at, cursor place)
{
    const im_renewal *run = at->run;
    for (size_t age = 0; age < run->grid.ages; age++) {
        double *cohort = im_renewal_cohort(run, age, IM_OLDER_SIDE);
        for (size_t i = 0; i < run->state_count; i++) {
            const im_state *state = &run->states[i];
            const size_t reached =
                age < state->durations ? age * (state->count / state->durations) : state->count;
            transfer_part(&place, cohort + state->first, reached, at->units[i]);
        }
    }
    for (size_t line = 0; line < run->lines; line++) {
        transfer_part(&place, run->midstep + line, 1, at->units[line]);
    }
    for (size_t group = 0; group < run->groups; group++) {
        const double unit = at->units[run->state_count + group];
        transfer_part(&place, run->trend + group, 1, unit);
        for (size_t time = run->time - run->delay; time <= run->time; time++) {
            transfer_part(&place, run->population + time * run->groups + group, 1, unit);
        }
    }
    transfer_part(&place, run->carried, run->carried_count,
                  at->units[run->state_count + run->groups]);
    return place.at;
}

/* Every run starts a life span after t = 0, when no cohort is carried twice and each is again in
 * the slot that im_renewal_settle gave it. */
static im_status advance(const linearisation *at, size_t steps, double *from, double *to,
                         im_error *error)
{
    im_renewal *run = at->run;
    run->time = run->grid.ages;
    memset(run->cohorts, 0, run->grid.ages * run->width * sizeof(double));
    transfer(at, (cursor){.way = WRITE, .vector = from});
    im_status status = IM_OK;
    for (size_t step = 0; status == IM_OK && step < steps; step++) {
        status = im_renewal_step(run, error);
    }
    transfer(at, (cursor){.way = READ, .vector = to});
    cblas_dscal((int)at->size, exp(-at->growth * im_grid_age(run->grid, steps)), to, 1);
    return status;
}

static im_status apply(void *data, size_t steps, const double *vector, double *image,
                       im_error *error)
{
    const linearisation *at = data;
    const int size = (int)at->size;
    const double nudge = NUDGE * cblas_dnrm2(size, at->base, 1);
    cblas_dcopy(size, at->base, 1, at->nudged, 1);
    cblas_daxpy(size, nudge, vector, 1, at->nudged, 1);
    const im_status status = advance(at, steps, at->nudged, image, error);
    cblas_daxpy(size, -1.0, steps == 1 ? at->after_step : at->after_stride, 1, image, 1);
    cblas_dscal(size, 1.0 / nudge, image, 1);
    return status;
}

static void choose_units(const linearisation *at)
{
    const im_renewal *run = at->run;
    const double life = im_grid_age(run->grid, run->grid.ages - 1);
    double *of_groups = at->units + run->state_count;
    for (size_t i = 0; i < run->state_count; i++) {
        const double people = im_renewal_total(run, (im_run){i, 1});
        at->units[i] = people / life;
        of_groups[run->states[i].group] += people;
    }
    for (size_t i = 0; i < run->carried_count; i++) {
        of_groups[run->groups] = fmax(of_groups[run->groups], fabs(run->carried[i]));
    }
    for (size_t i = 0; i <= run->state_count + run->groups; i++) {
        at->units[i] = isnormal(at->units[i]) ? at->units[i] : 1.0;
    }
}

/* Gives the settled cohorts the past that they would have had in a run. */
static void resume(im_renewal *run, double time, const im_steady *state)
{
    run->settled = false;
    run->holds_time = true;
    run->held_time = time;
    run->time = run->grid.ages;
    for (size_t line = 0; line < run->lines; line++) {
        run->midstep[line] =
            2.0 * state->births[line] / (1.0 + exp(state->growth * run->grid.step));
    }
    double *now = run->population + run->time * run->groups;
    im_renewal_count(run, now);
    for (size_t step = run->time - run->delay; step < run->time; step++) {
        memcpy(run->population + step * run->groups, now, run->groups * sizeof *now);
    }
    memset(run->trend, 0, run->groups * sizeof(double));
}

static im_status search(linearisation *at, size_t strides, const double *start, im_mode *mode,
                        im_error *error)
{
    const size_t stride = at->run->grid.ages / strides | 1U;
    const bool has_size = im_rates_use_population(at->run->rates);
    const im_step_map map = {at->size, apply, at, stride, MOST_VECTORS, has_size ? NULL : at->base};
    const im_status status = advance(at, stride, at->base, at->after_stride, error);
    return status == IM_OK ? im_leading_mode(&map, start, mode, error) : status;
}

static im_status find_mode(linearisation *at, im_pool *pool, im_mode *mode, im_error *error)
{
    at->size = transfer(at, (cursor){.way = COUNT});
    at->base = im_pool_doubles(pool, at->size);
    at->after_step = im_pool_doubles(pool, at->size);
    at->after_stride = im_pool_doubles(pool, at->size);
    at->nudged = im_pool_doubles(pool, at->size);
    double *start = im_pool_doubles(pool, at->size);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    /* The first steps put the newborn and the totals of an exponential state as a run has them. */
    transfer(at, (cursor){.way = READ, .vector = start});
    im_status status = advance(at, at->run->delay + 1, start, at->base, error);
    if (status == IM_OK) {
        status = advance(at, 1, at->base, at->after_step, error);
    }
    for (size_t i = 0; i < at->size; i++) {
        start[i] = at->base[i] * im_scatter(i);
    }
    if (status == IM_OK) {
        status = search(at, STRIDES_IN_A_LIFE, start, mode, error);
    }
    const bool is_vague = !mode->converged && mode->error > VAGUE * fabs(mode->rate);
    return status == IM_OK && is_vague ? search(at, LONG_STRIDES, start, mode, error) : status;
}

im_status im_linearised_mode(im_renewal *run, double time, const im_steady *state, im_mode *mode,
                             im_error *error)
{
    im_pool pool = {0};
    linearisation at = {.run = run,
                        .growth = state->growth,
                        .units = im_pool_doubles(&pool, run->state_count + run->groups + 1)};
    run->interval = 2 * run->grid.ages + 1;
    run->births = im_pool_doubles(&pool, run->lines * (run->interval + 1));
    run->population = im_pool_doubles(&pool, run->groups * (run->interval + 1));
    im_status status = pool.failed ? im_fail_memory(error) : IM_OK;
    if (status == IM_OK) {
        choose_units(&at);
        resume(run, time, state);
        status = find_mode(&at, &pool, mode, error);
    }
    run->births = run->population = NULL;
    im_pool_free(&pool);
    return status;
}
