#include "io/scenario/parity.h"

#include "io/scenario/companion.h"

#include <math.h>

enum { MOST_ORDERS = 40 };

static void allow_keys(im_companion *reader, size_t orders)
{
    static const char *const KEYS[] = {"model.max_parity",  "mortality.female", "fertility.first",
                                       "fertility.later",   "fertility.girls",  "policy.spacing",
                                       "policy.max_births", "history.female",   "history.parity_0"};
    for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++) {
        im_companion_allow(reader, "%s", KEYS[i]);
    }
    for (size_t n = 1; n <= orders; n++) {
        im_companion_allow(reader, "policy.beta_%zu", n);
        im_companion_allow(reader, "history.parity_%zu", n);
        if (n > 1) {
            im_companion_allow(reader, "fertility.order_%zu", n);
        }
    }
}

typedef struct {
    double years, step;
} least_interval;

static double share_beyond(void *data, const double *duration)
{
    const least_interval *spacing = data;
    return fmin(1.0, fmax(0.0, (*duration - spacing->years) / spacing->step + 0.5));
}

/* Eq. (26). A cell that s0 cuts takes its share, so s0 need not be a node. */
static im_rate *read_spacing(im_companion *reader)
{
    im_scenario *scenario = reader->scenario;
    const least_interval spacing = {im_scenario_number(scenario, "policy", "spacing", "0"),
                                    reader->run->grid.step};
    const im_rate rate = {.formula = share_beyond,
                          .data = im_pool_copy(&scenario->pool, &spacing, 1, sizeof spacing),
                          .cells[IM_BY_DURATION] = im_companion_lifetime(reader),
                          .uses[IM_BY_DURATION] = true,
                          .step = spacing.step,
                          .scale = 1.0,
                          .next = reader->run->rates,
                          .table = im_pool_doubles(&scenario->pool, reader->run->grid.ages)};
    im_rate *made = im_pool_copy(&scenario->pool, &rate, 1, sizeof rate);
    if (!im_scenario_ok(scenario) || spacing.years == 0.0) {
        return NULL;
    }
    im_rate_lay_out(made);
    return reader->run->rates = made;
}

static void read_order(im_companion *reader, size_t n, size_t most_births, im_birth_order *order)
{
    const im_run life = im_companion_lifetime(reader);
    const im_run since = n > 1 ? life : (im_run){0};
    const char *natural =
        n > 1 ? im_companion_key(reader, "fertility", "later", "order_%zu", n) : "first";
    const char *control = im_companion_key(reader, "policy", "", "beta_%zu", n);
    if (n > most_births && im_companion_has(reader, "policy", control)) {
        im_scenario_fail(reader->scenario, "policy", control, "max_births forbids this birth");
    }
    order->natural = im_companion_rate(
        reader, "fertility", natural,
        (im_rate_form){n > 1 ? "a|b s t" : "a|b t", .cells = {life, since}}, NULL);
    order->control = im_companion_rate(reader, "policy", control,
                                       (im_rate_form){n > 1 ? "s t" : "t", .cells = {{0}, since}},
                                       n > most_births ? "0" : "1");
    order->girls = im_companion_rate(reader, "fertility", "girls", (im_rate_form){.variables = "t"},
                                     "100/205");
    if (order->natural != NULL) {
        order->natural->scale = reader->scenario->options.simulation.mating_strength;
    }
}

static void read_history(const im_companion *reader, im_parity *model)
{
    im_scenario *scenario = reader->scenario;
    const im_renewal *run = &model->run;
    const bool as_total = im_companion_has(reader, "history", "female");
    for (size_t n = 0; n <= model->orders; n++) {
        if (as_total && im_companion_has(reader, "history", run->states[n].name)) {
            im_scenario_fail(scenario, "history", run->states[n].name,
                             "give either all women, as female, or each parity");
        }
        im_companion_fill(reader, n, n > 0 ? "a|b s" : "a|b", im_companion_lifetime(reader),
                          n == 0 && !as_total);
    }
    if (as_total) {
        const double *women = im_coefficient_sample(
            im_scenario_coefficient(scenario, "history", "female", "a|b", NULL), 0.0,
            run->grid.step, run->grid.ages);
        if (im_scenario_ok(scenario)) {
            im_parity_distribute(model, women);
        }
    }
}

im_renewal *im_scenario_read_parity(im_scenario *scenario)
{
    im_parity *model = im_pool_alloc(&scenario->pool, 1, sizeof *model);
    if (model == NULL) {
        return NULL;
    }
    im_companion reader = im_companion_open(scenario, &model->run);
    model->orders = im_companion_count(&reader, "model", "max_parity", NULL, 1, MOST_ORDERS);
    im_companion_refuse_known(&reader);
    allow_keys(&reader, model->orders);
    im_parity_init(model, &scenario->pool);
    if (!im_companion_begin(&reader)) {
        return &model->run;
    }
    const im_mortality mortality =
        im_companion_mortality(&reader, "female", "a|b", "life_table_female", "survival_female");
    scenario->census->truth.hazard[IM_FEMALE] = mortality.hazard;
    model->cumulative = mortality.cumulative;
    model->spacing = read_spacing(&reader);
    const size_t most_births =
        im_companion_has(&reader, "policy", "max_births")
            ? im_companion_count(&reader, "policy", "max_births", NULL, 0, MOST_ORDERS)
            : model->orders;
    for (size_t n = 0; n < model->orders; n++) {
        read_order(&reader, n + 1, most_births, &model->order[n]);
    }
    if (im_scenario_ok(scenario)) {
        im_parity_connect(model, &scenario->pool);
    }
    if (im_scenario_ok(scenario)) {
        read_history(&reader, model);
    }
    return &model->run;
}
