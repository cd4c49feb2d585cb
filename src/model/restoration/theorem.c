#include "model/restoration/theorem.h"

#include <math.h>

enum { MOST_TIMES = 48, POPULATIONS = 5 };

/* The integral over the father's age of the largest density. */
static double integral_of_largest(const im_restoration *model, const im_state *state)
{
    const im_renewal *run = &model->run;
    double integral = 0.0;
    for (size_t father = 0; father < model->fathers.count; father++) {
        double largest = 0.0;
        for (size_t age = 0; age < run->grid.ages; age++) {
            const double *females = im_renewal_cohort(run, age, IM_OLDER_SIDE) + state->first;
            for (size_t cell = 0; cell < state->durations; cell++) {
                largest = fmax(largest, females[cell * model->fathers.count + father]);
            }
        }
        integral += largest / run->grid.step;
    }
    return integral;
}

im_theorem im_theorem_begin(const im_restoration *model)
{
    const im_renewal *run = &model->run;
    const size_t tau_3 = model->mothers.first + model->gestation + model->recovery;
    const size_t tau_4 = tau_3 + model->mothers.count;
    im_theorem theorem = {.most_busy =
                              fmax(integral_of_largest(model, &model->states[IM_PREGNANT]),
                                   integral_of_largest(model, &model->states[IM_RECOVERING]))};
    for (size_t age = 0; age <= tau_4 && age < run->grid.ages; age++) {
        const double single = im_renewal_cohort(run, age, IM_OLDER_SIDE)[IM_SINGLE];
        const double weight = age < tau_3 ? 0.0 : age == tau_3 || age == tau_4 ? 0.5 : 1.0;
        theorem.most_single = fmax(theorem.most_single, single);
        theorem.single_returning += weight * run->grid.step * single;
    }
    for (size_t s = 0; s < IM_RESTORATION_STATES; s++) {
        theorem.initial[s] = im_renewal_total(run, (im_run){s, 1});
        theorem.least_death[s] = INFINITY;
    }
    return theorem;
}

static double least_death(const im_restoration *model, int state)
{
    const int sex = state == IM_MALES ? IM_MALE : IM_FEMALE;
    const double *cumulative = model->cumulative[sex];
    const im_run ages = im_restoration_ages(model, state);
    const im_state *kept = &model->states[state];
    const size_t fathers = state < IM_PREGNANT ? 1 : model->fathers.count;
    double least = INFINITY;
    for (size_t age = ages.first; age < ages.first + ages.count; age++) {
        double excess = im_rate_at(model->excess[state], age, 0, 0);
        for (size_t i = 1; excess > 0.0 && i < kept->count; i++) {
            excess = fmin(excess, im_rate_at(model->excess[state], age, i / fathers, i % fathers));
        }
        least = fmin(least, (cumulative[age + 1] - cumulative[age]) / model->run.grid.step +
                                im_rate_at(model->crowding[sex], age, 0, 0) + excess);
    }
    return least;
}

/* `offspring` holds, for each sex and mother's age, the largest b so far. */
static void widen(im_theorem *theorem, const im_restoration *model, double *offspring)
{
    const size_t cells = model->run.grid.ages - 1;
    for (size_t age = 0; age < cells; age++) {
        for (size_t father = 0; father < model->fathers.count; father++) {
            theorem->most_conception =
                fmax(theorem->most_conception, im_rate_at(model->conception, age, 0, father));
            for (size_t sex = 0; sex < IM_SEXES; sex++) {
                double *most = &offspring[sex * cells + age];
                *most = fmax(*most, im_rate_at(model->offspring[sex], age, 0, father));
            }
        }
    }
    for (int s = 0; s < IM_RESTORATION_STATES; s++) {
        theorem->least_death[s] = fmin(theorem->least_death[s], least_death(model, s));
    }
}

static void conclude(im_theorem *theorem, const im_restoration *model)
{
    const im_grid grid = model->run.grid;
    const double a = theorem->most_single;
    const double b = theorem->most_offspring;
    const double p = theorem->most_conception;
    const double *nu = theorem->least_death;
    const double span = im_grid_age(grid, model->mothers.count); /* h^x */
    const double gestation = im_grid_age(grid, model->gestation);
    const double q = theorem->q = b / a * theorem->most_busy;
    theorem->lowest_q = b * p * exp(-gestation * nu[IM_PREGNANT]);
    theorem->highest_q = fmin(1.0, b * nu[IM_SINGLE]);
    theorem->positive = a > 0.0 && p > 0.0;
    for (int s = 0; s < IM_RESTORATION_STATES; s++) {
        theorem->positive &= theorem->initial[s] > 0.0 && nu[s] > 0.0;
    }
    theorem->bound[IM_MALES] = fmax(theorem->initial[IM_MALES], a * q / nu[IM_MALES]);
    theorem->bound[IM_SINGLE] =
        a * span + fmax(a * (1.0 + q) / nu[IM_SINGLE],
                        theorem->initial[IM_SINGLE] - theorem->single_returning);
    theorem->bound[IM_PREGNANT] = span * gestation * fmax(a * p, theorem->most_busy);
    theorem->bound[IM_RECOVERING] = span * im_grid_age(grid, model->recovery) * theorem->most_busy;
}

void im_theorem_finish(im_theorem *theorem, im_restoration *model, double largest, im_pool *pool)
{
    im_renewal *run = &model->run;
    const size_t cells = run->grid.ages - 1;
    const size_t steps = run->interval < MOST_TIMES ? run->interval : MOST_TIMES;
    const size_t times = im_rates_use_time(run->rates) ? steps + 1 : 1;
    const size_t sizes = im_rates_use_population(run->rates) ? POPULATIONS : 1;
    double *offspring = im_pool_doubles(pool, IM_SEXES * cells);
    for (size_t i = 0; offspring != NULL && i < times * sizes; i++) {
        const size_t moment = i / sizes;
        const double time = im_grid_age(run->grid, run->interval) * (double)moment / (double)steps;
        const double population = largest * fmax(1e-9, (double)(i % sizes) / (POPULATIONS - 1));
        im_rates_sample(run->rates, time, &population, 1);
        widen(theorem, model, offspring);
    }
    for (size_t sex = 0; offspring != NULL && sex < IM_SEXES; sex++) {
        double integral = 0.0;
        for (size_t age = 0; age < cells; age++) {
            integral += run->grid.step * offspring[sex * cells + age];
        }
        theorem->most_offspring = fmax(theorem->most_offspring, integral);
    }
    conclude(theorem, model);
}

void im_theorem_report(const im_theorem *theorem, im_record *record, im_notes *notes)
{
    const bool between = theorem->lowest_q <= theorem->q && theorem->q <= theorem->highest_q;
    const bool holds = between && theorem->positive;
    im_record_number(record, theorem->q, "1", "theorem/q");
    im_record_number(record, theorem->lowest_q, "1", "theorem/lowest_q");
    im_record_number(record, theorem->highest_q, "1", "theorem/highest_q");
    im_record_number(record, theorem->most_single, "persons/year", "theorem/a");
    im_record_integer(record, holds, "theorem/holds");
    im_record_array(record, theorem->least_death, im_vector(IM_RESTORATION_STATES, NULL, "1/year"),
                    "theorem/least_death");
    im_record_array(record, theorem->bound, im_vector(IM_RESTORATION_STATES, NULL, "persons"),
                    "theorem/gamma");
    im_notes_add(notes, IM_REMARK, "Theorem 1: q = %.6g, and condition 3 is %.6g <= q <= %.6g; %s",
                 theorem->q, theorem->lowest_q, theorem->highest_q,
                 !between           ? "the conditions fail, so it says nothing"
                 : !holds           ? "the conditions fail: a state is empty, or a death rate zero"
                 : theorem->q < 1.0 ? "the conditions hold, and the population dies out"
                                    : "the conditions hold, and the population is bounded");
}
