#include "model/multistate.h"

#include "model/transport.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

/* The cells of a state that a cohort of some age can have reached. */
static size_t cells_at(const im_state *state, size_t age)
{
    return state->durations > 0 ? age : 1;
}

static void die_for_half_a_step(const im_multistate *model, size_t state, size_t age, size_t cells,
                                double *people)
{
    const im_fate *fate = &model->fates[state];
    const im_grid grid = model->run->grid;
    double surviving = exp(-grid.step / 2.0 * im_rate_at(fate->crowding, age, 0, 0));
    if (fate->cumulative != NULL) {
        surviving *= sqrt(im_survival(grid, fate->cumulative, age, age + 1));
    }
    cblas_dscal((int)cells, surviving, people, 1);
    if (im_rate_row(fate->mortality, age, cells, model->row)) {
        for (size_t i = 0; i < cells; i++) {
            if (i == 0 || model->row[i] != model->row[i - 1]) {
                surviving = exp(-grid.step / 2.0 * model->row[i]);
            }
            people[i] *= surviving;
        }
    }
}

static void give_birth(const im_multistate *model, size_t state, size_t age, size_t cells,
                       const double *people, double weight, double *births)
{
    if (im_rate_row(model->fates[state].fertility, age, cells, model->row)) {
        births[model->run->states[state].group] +=
            weight * cblas_ddot((int)cells, model->row, 1, people, 1);
    }
}

/* In a step, the people of a cell of duration spend half their time there and half in the next. */
static void depart(const im_multistate *model, size_t state, size_t age, size_t cells,
                   double *people)
{
    const im_fate *fate = &model->fates[state];
    double *row = model->row;
    double *leaving = model->leaving;
    bool any = false;
    memset(leaving, 0, cells * sizeof *leaving);
    for (size_t m = 0; m < fate->move_count; m++) {
        if (im_rate_row(fate->moves[m].rate, age, cells + 1, row)) {
            any = true;
            for (size_t i = 0; i < cells; i++) {
                leaving[i] += row[i] + row[i + 1];
            }
        }
    }
    double rate = 0.0;
    double share = 0.0;
    for (size_t i = 0; any && i < cells; i++) {
        if (leaving[i] != rate && people[i] != 0.0) {
            rate = leaving[i];
            model->run->fastest = fmax(model->run->fastest, rate / 2.0);
            share = -expm1(-model->run->grid.step / 2.0 * rate);
        }
        leaving[i] = rate > 0.0 ? people[i] * share / rate : 0.0; /* per unit of a move's rate */
        people[i] -= people[i] * share;
    }
    for (size_t m = 0; any && m < fate->move_count; m++) {
        if (im_rate_row(fate->moves[m].rate, age, cells + 1, row)) {
            model->arrivals[fate->moves[m].to] += cblas_ddot((int)cells, row, 1, leaving, 1) +
                                                  cblas_ddot((int)cells, row + 1, 1, leaving, 1);
        }
    }
}

/* Those who arrived have, on average, half a step left in which to move on. */
static void move_again(const im_multistate *model, size_t state, size_t age)
{
    const im_fate *fate = &model->fates[state];
    double rate = 0.0;
    for (size_t m = 0; m < fate->move_count; m++) {
        rate += im_rate_at(fate->moves[m].rate, age, 0, 0);
    }
    const double gone = model->arrivals[state] * -expm1(-model->run->grid.step / 2.0 * rate);
    model->arrivals[state] -= gone;
    for (size_t m = 0; gone != 0.0 && m < fate->move_count; m++) {
        model->again[fate->moves[m].to] += gone * im_rate_at(fate->moves[m].rate, age, 0, 0) / rate;
    }
}

static void advance(void *data, size_t age, double weight, double *cohort, double *births)
{
    const im_multistate *model = data;
    const im_renewal *run = model->run;
    memset(model->arrivals, 0, run->state_count * sizeof(double));
    memset(model->again, 0, run->state_count * sizeof(double));
    for (size_t state = 0; state < run->state_count; state++) {
        double *people = cohort + run->states[state].first;
        const size_t cells = cells_at(&run->states[state], age);
        die_for_half_a_step(model, state, age, cells, people);
        give_birth(model, state, age, cells, people, weight / 2.0, births);
        depart(model, state, age, cells, people);
    }
    for (size_t state = run->lines; state < run->state_count; state++) {
        move_again(model, state, age);
    }
    for (size_t state = 0; state < run->state_count; state++) {
        double *people = cohort + run->states[state].first;
        const size_t cells = cells_at(&run->states[state], age + 1);
        if (run->states[state].durations > 0) {
            memmove(people + 1, people, age * sizeof *people);
            people[0] = model->arrivals[state] + model->again[state];
        }
        give_birth(model, state, age, cells, people, weight / 2.0, births);
        die_for_half_a_step(model, state, age, cells, people);
    }
}

void im_multistate_init(im_multistate *model, im_renewal *run, im_pool *pool)
{
    *model = (im_multistate){.run = run,
                             .fates = im_pool_alloc(pool, run->state_count, sizeof(im_fate)),
                             .row = im_pool_doubles(pool, run->grid.ages),
                             .leaving = im_pool_doubles(pool, run->grid.ages),
                             .arrivals = im_pool_doubles(pool, run->state_count),
                             .again = im_pool_doubles(pool, run->state_count)};
    run->model = model;
    run->advance = advance;
}
