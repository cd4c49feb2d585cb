/* One step of one cohort: eqs. (1) to (6), (9) and (10). Half the step's deaths come before the
 * changes of state and half after. Those changes keep everyone, which is the balance (50). */
#include "model/restoration/restoration.h"

#include "model/transport.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

static im_run within_life(const im_restoration *model, size_t first, size_t count)
{
    const size_t end = model->run.grid.ages - 1;
    first = first < end ? first : end - 1;
    return (im_run){first, first + count < end ? count : end - first};
}

im_run im_restoration_entry(const im_restoration *model, int state)
{
    return (im_run){model->mothers.first + (state == IM_RECOVERING ? model->gestation : 0),
                    model->mothers.count};
}

im_run im_restoration_ages(const im_restoration *model, int state)
{
    const im_run entry = im_restoration_entry(model, state);
    return state < IM_PREGNANT
               ? (im_run){0, model->run.grid.ages - 1}
               : within_life(model, entry.first, entry.count + model->states[state].durations);
}

static double half_step_survival(const im_restoration *model, int sex, size_t age)
{
    const im_grid grid = model->run.grid;
    return sqrt(im_survival(grid, model->cumulative[sex], age, age + 1)) *
           exp(-grid.step / 2.0 * im_rate_at(model->crowding[sex], age, 0, 0));
}

/* n(t - T_z) in the middle of the present step. */
static double population_at_conception(const im_restoration *model)
{
    const im_renewal *run = &model->run;
    if (run->time < model->gestation) {
        return model->past != NULL ? model->past[run->time] : run->population[0];
    }
    const double *then = run->population + (run->time - model->gestation);
    return (then[0] + then[1]) / 2.0;
}

static void prepare(void *data, double time, const double *population)
{
    im_restoration *model = data;
    const im_renewal *run = &model->run;
    const double earlier = run->settled ? *population : population_at_conception(model);
    im_rates_sample(model->offspring[IM_MALE], time, &earlier, 1);
    /* Only the males' shares count, so a search could make their number dwindle for ever. */
    const bool none = run->settled && model->offspring[IM_MALE]->support.count == 0;
    double males = 0.0; /* n_y (5b) */
    for (size_t i = 0; i < model->fathers.count; i++) {
        const size_t age = model->fathers.first + i;
        model->suitors[i] = none ? 0.0
                                 : half_step_survival(model, IM_MALE, age) *
                                       (im_renewal_cohort(run, age, IM_OLDER_SIDE)[IM_MALES] +
                                        im_renewal_cohort(run, age, IM_YOUNGER_SIDE)[IM_MALES]);
        males += model->suitors[i];
    }
    for (size_t i = 0; males > 0.0 && i < model->fathers.count; i++) {
        model->suitors[i] /= males;
    }
}

/* The males' profile does not depend on the mating, so the second pass has the right suitors. */
static bool revise(void *data, int pass)
{
    (void)data;
    return pass == 0;
}

/* Eqs. (2) to (4), for half a step. */
static void let_females_die(const im_restoration *model, size_t age, double *cohort)
{
    const double common = half_step_survival(model, IM_FEMALE, age);
    const double half_step = model->run.grid.step / 2.0;
    for (int s = IM_SINGLE; s <= IM_RECOVERING; s++) {
        const im_run ages = im_restoration_ages(model, s);
        const im_state *state = &model->states[s];
        const size_t fathers = s == IM_SINGLE ? 1 : model->fathers.count;
        double *females = cohort + state->first;
        if (age - ages.first >= ages.count) {
            continue;
        }
        double excess = 0.0;
        double surviving = 1.0;
        for (size_t i = 0; model->excess[s] != NULL && i < state->count; i++) {
            const double rate = im_rate_at(model->excess[s], age, i / fathers, i % fathers);
            surviving = rate == excess ? surviving : exp(-half_step * rate);
            excess = rate;
            females[i] *= surviving;
        }
        cblas_dscal((int)state->count, common, females, 1);
    }
}

/* Eq. (9): the last cell of gestation gives birth within the step. */
static void deliver(const im_restoration *model, size_t age, double weight, const double *due,
                    double *births)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t father = 0; father < model->fathers.count; father++) {
            births[sex] += weight / model->run.grid.step * due[father] *
                           im_rate_at(model->offspring[sex], age, 0, father);
        }
    }
}

/* Eqs. (5a) and (10a). Those who return from recovery (6) have, on average, half a step to mate. */
static void conceive(im_restoration *model, size_t age, double returning, double *single,
                     double *conceived)
{
    const double step = model->run.grid.step;
    double rate = 0.0;
    for (size_t father = 0; father < model->fathers.count; father++) {
        conceived[father] = model->suitors[father] * im_rate_at(model->conception, age, 0, father);
        rate += conceived[father];
    }
    model->run.fastest = fmax(model->run.fastest, rate);
    const double mated = -*single * expm1(-step * rate) - returning * expm1(-step * rate / 2.0);
    *single = *single * exp(-step * rate) + returning * exp(-step * rate / 2.0);
    cblas_dscal((int)model->fathers.count, rate > 0.0 ? mated / rate : 0.0, conceived, 1);
}

static void advance(void *data, size_t age, double weight, double *cohort, double *births)
{
    im_restoration *model = data;
    const size_t fathers = model->fathers.count;
    const size_t cells = model->gestation + model->recovery;
    cohort[IM_MALES] *= pow(half_step_survival(model, IM_MALE, age), 2.0); /* (1) */
    let_females_die(model, age, cohort);
    if (age - model->mothers.first < model->mothers.count + cells) {
        /* The cells of recovery follow those of gestation, so one shift is also (10b). */
        double *busy = cohort + model->states[IM_PREGNANT].first;
        const double returning = im_sum(busy + (cells - 1) * fathers, fathers);
        deliver(model, age, weight, busy + (model->gestation - 1) * fathers, births);
        memmove(busy + fathers, busy, (cells - 1) * fathers * sizeof *busy);
        conceive(model, age, returning, &cohort[IM_SINGLE], busy);
    }
    let_females_die(model, age, cohort);
}

void im_restoration_init(im_restoration *model, im_pool *pool)
{
    im_renewal *run = &model->run;
    model->states[IM_MALES] = (im_state){.name = "male"};
    model->states[IM_SINGLE] = (im_state){.name = "single"};
    model->states[IM_PREGNANT] =
        (im_state){.name = "pregnant", .durations = model->gestation, .fathers = model->fathers};
    model->states[IM_RECOVERING] =
        (im_state){.name = "recovering", .durations = model->recovery, .fathers = model->fathers};
    model->suitors = im_pool_doubles(pool, model->fathers.count);
    run->groups = 1;
    run->lines = IM_SEXES;
    run->state_count = IM_RESTORATION_STATES;
    run->states = model->states;
    run->model = model;
    run->prepare = prepare;
    run->revise = revise;
    run->delay = model->gestation;
    run->advance = advance;
}
