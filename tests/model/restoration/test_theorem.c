/* The balance (50) and the bounds (29) to (32) of Skakauskas (1996), at every step of a run. */
#include "io/scenario/restoration.h"
#include "model/restoration/theorem.h"
#include "support/support.h"

/* Meets the conditions of Theorem 1. Gestation and recovery take 0.7 together. */
static const char SCENARIO[] = "[model]\nkind = restoration\nmax_age = 6\n"
                               "gestation = 0.3\nrecovery = 0.4\n"
                               "[mortality]\nmale = 1.1\nfemale = 1\ncrowding = 1e-5 * n\n"
                               "excess_pregnant = 0.5\nexcess_recovering = 0.2\n"
                               "[mating]\nfather_from = 0.5\nfather_to = 1.5\n"
                               "mother_from = 0.5\nmother_to = %g\n"
                               "conception = 0.9\nsons = %g\ndaughters = %g\n"
                               "[history]\nmale = 1000 * exp(-a)\nsingle = 1000 * exp(-b / 4)\n"
                               "pregnant = 800 * exp(-s)\nrecovering = 500\n";
static const double SPANS[] = {0.5, 2.0};

typedef struct {
    im_census *census;
    im_options *options;
    im_scenario scenario;
    im_restoration *model;
    im_error error;
} trial;

static void begin(trial *run, double span, const char *settings)
{
    run->census = im_census_create();
    run->options = options_from(settings);
    const char *text =
        im_pool_format(&run->census->pool, SCENARIO, 0.5 + span, 1.0 / span, 1.0 / span);
    im_scenario_open(&run->scenario, scratch_file("scenario.ini", text), run->options, run->census,
                     &run->error);
    run->model = (im_restoration *)im_scenario_read_restoration(&run->scenario);
    require_ok(run->scenario.status, &run->error);
    require_ok(im_renewal_start(&run->model->run, &run->error), &run->error);
}

static void end(trial *run)
{
    im_scenario_close(&run->scenario);
    im_options_free(run->options);
    im_census_free(run->census);
}

static double people(const im_renewal *run, size_t age, im_run states)
{
    return im_renewal_people(run, im_renewal_cohort(run, age, IM_OLDER_SIDE), states);
}

/* The right side of (50), for the cohort that was aged 0.2 at t = 0. */
static double deaths(const im_renewal *run, size_t age)
{
    return (1.0 + 1e-5 * run->population[run->time]) * people(run, age, (im_run){IM_SINGLE, 3}) +
           0.5 * people(run, age, (im_run){IM_PREGNANT, 1}) +
           0.2 * people(run, age, (im_run){IM_RECOVERING, 1});
}

static double imbalance(double span, const char *settings)
{
    trial test;
    begin(&test, span, settings);
    im_renewal *run = &test.model->run;
    size_t age = (size_t)lround(0.2 / run->grid.step);
    const double at_first = people(run, age, (im_run){IM_SINGLE, 3});
    double dead = 0.0;
    while (run->time < run->interval) {
        dead += run->grid.step / 2.0 * deaths(run, age++);
        require_ok(im_renewal_step(run, &test.error), &test.error);
        dead += run->grid.step / 2.0 * deaths(run, age);
    }
    const double missing = (people(run, age, (im_run){IM_SINGLE, 3}) + dead) / at_first - 1.0;
    end(&test);
    return missing;
}

Test(restoration, females_are_lost_only_to_death)
{
    for (size_t i = 0; i < 2; i++) {
        const double coarse = imbalance(SPANS[i], "time=3 step=0.05");
        const double fine = imbalance(SPANS[i], "time=3 step=0.025");
        expect_near(fine, 0.0, 1e-4, "the imbalance of (50)");
        expect_near(log2(coarse / fine), 2.0, 0.1, "its order");
    }
}

/* (30) and (31), for a cohort born in the run. Generation k is born in (k tau_4, (k + 1) tau_4]. */
static void expect_bounded_cohort(const im_renewal *run, const im_theorem *theorem, size_t node,
                                  double span)
{
    const double tau_3 = 1.2;
    const double tau_4 = tau_3 + span;
    const double age = im_grid_age(run->grid, node);
    const double born = im_grid_age(run->grid, run->time - node);
    const double most = theorem->history.most_single * pow(theorem->q, ceil(born / tau_4 - 1e-9));
    const double exposed = age <= tau_3 ? age : fmax(0.0, age - tau_4);
    const double *cohort = im_renewal_cohort(run, node, IM_OLDER_SIDE);
    cr_assert_leq(cohort[IM_MALES], most * exp(-age * theorem->least_death[IM_MALES]));
    cr_assert_leq(cohort[IM_SINGLE], most * exp(-exposed * theorem->least_death[IM_SINGLE]));
    for (size_t i = 0; i < run->width; i++) {
        cr_assert_geq(cohort[i], 0.0);
    }
}

Test(restoration, the_bounds_of_theorem_1_hold_and_the_population_dies_out)
{
    for (size_t i = 0; i < 2; i++) {
        trial test;
        begin(&test, SPANS[i], "time=20 step=0.1");
        im_renewal *run = &test.model->run;
        const im_history history = im_history_of(test.model, false, &test.census->pool);
        const im_theorem theorem = im_theorem_of(test.model, &history, 1e5, &test.census->pool);
        cr_assert(theorem.positive && theorem.lowest_q <= theorem.q &&
                  theorem.q <= theorem.highest_q && theorem.q < 1.0);
        while (run->time < run->interval) {
            require_ok(im_renewal_step(run, &test.error), &test.error);
            for (size_t node = 0; node < run->time && node < run->grid.ages; node++) {
                expect_bounded_cohort(run, &theorem, node, SPANS[i]); /* at age 0, this is (29) */
            }
            for (size_t state = 0; state < IM_RESTORATION_STATES; state++) {
                cr_assert_leq(im_renewal_total(run, (im_run){state, 1}), theorem.bound[state]);
            }
        }
        cr_expect_lt(run->population[run->interval], 1e-6 * run->population[0]);
        end(&test);
    }
}
