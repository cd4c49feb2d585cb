#include "study/plan.h"

#include "io/prior_file.h"
#include "io/scenario/coefficient.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TASKS = 1000000, USUAL_REPLICATES = 10, USUAL_STEPS = 3 };

/* Commas inside brackets belong to a formula. */
static size_t value_length(const char *text)
{
    size_t length = 0;
    for (int depth = 0; text[length] != '\0' && (text[length] != ',' || depth > 0); length++) {
        depth += (text[length] == '(') - (text[length] == ')');
    }
    return length;
}

/* The number of factors if the option does not vary. */
static size_t factor_of(const im_plan *plan, const char *option)
{
    size_t f = 0;
    while (f < plan->factor_count && strcmp(plan->factors[f].option, option) != 0) {
        f++;
    }
    return f;
}

static bool varies(const im_plan *plan, const char *option)
{
    return factor_of(plan, option) < plan->factor_count;
}

static im_status add_factor(im_plan *plan, const char *text, im_pool *pool, im_error *error)
{
    const size_t name_length = strcspn(text, "=");
    im_factor factor = {.option = im_pool_format(pool, "%.*s", (int)name_length, text)};
    if (factor.option == NULL) {
        return im_fail_memory(error);
    }
    const bool is_known = im_option_in_topic(factor.option, "simulation") ||
                          im_option_in_topic(factor.option, "inversion") ||
                          im_option_in_topic(factor.option, "fit");
    if (text[name_length] != '=' || !is_known || varies(plan, factor.option) ||
        plan->factor_count == IM_MOST_FACTORS) {
        return im_fail(error, IM_BAD_OPTION,
                       "vary: \"%s\" must name an option of the simulation or the inversion, once, "
                       "with its values, as in step=1/4,1/8; at most %d may vary",
                       text, IM_MOST_FACTORS);
    }
    im_options trial = im_options_default();
    im_status status = IM_OK;
    for (const char *at = text + name_length; *at != '\0' && status == IM_OK;
         at += 1 + value_length(at + 1)) {
        const char *value = im_pool_format(pool, "%.*s", (int)value_length(at + 1), at + 1);
        status = value != NULL ? im_options_set(&trial, factor.option, value, error)
                               : im_fail_memory(error);
        if (status == IM_OK) {
            im_texts_add(&factor.values, pool, value);
        }
    }
    im_pool_free(&trial.pool);
    plan->factors[plan->factor_count++] = factor;
    return status;
}

/* Whether the model runs, without a warning, at a step. */
static bool step_suits(const im_plan *plan, double step)
{
    char text[32];
    snprintf(text, sizeof text, "%.17g", step);
    im_options options = im_options_default();
    im_census *census = NULL;
    const bool suits = im_options_copy(&options, plan->given, NULL) == IM_OK &&
                       im_options_set(&options, "step", text, NULL) == IM_OK &&
                       im_census_simulate(plan->scenario, &options, &census, NULL) == IM_OK &&
                       im_census_note(census, IM_WARNING, 0) == NULL;
    im_census_free(census);
    im_pool_free(&options.pool);
    return suits;
}

/* Three steps that include the scenario's own, as coarse as the model allows. */
static void vary_step(im_plan *plan, double step, im_pool *pool)
{
    int doublings = USUAL_STEPS - 1;
    while (doublings > 0 && !step_suits(plan, ldexp(step, doublings))) {
        doublings--;
    }
    im_factor *factor = &plan->factors[plan->factor_count++];
    factor->option = "step";
    for (int i = 0; i < USUAL_STEPS; i++) {
        char text[32];
        snprintf(text, sizeof text, "%.15g", ldexp(step, doublings - i));
        im_texts_add(&factor->values, pool, text);
    }
}

static void set_default(im_plan *plan, const char *name, const char *value, const char *reason,
                        im_pool *pool, im_notes *notes)
{
    if (im_options_given(plan->given, name) == NULL && !varies(plan, name)) {
        im_texts_add(&plan->default_names, pool, name);
        im_texts_add(&plan->default_values, pool, value);
        im_notes_add(notes, IM_REMARK, "--%s %s is used, %s", name, value, reason);
    }
}

static void choose_defaults(im_plan *plan, const im_simulation_options *scenario, im_pool *pool,
                            im_notes *notes)
{
    plan->noisy = varies(plan, "noise") || !(scenario->noise.number == 0.0);
    if (!plan->noisy && varies(plan, "population")) {
        set_default(plan, "noise", "binomial", "since size matters only through chance", pool,
                    notes);
        plan->noisy = true;
    }
    plan->noisy |= varies(plan, "first-noise") || scenario->first_noise > 0.0;
    if (scenario->refine == 1) {
        set_default(plan, "refine", "2", "so that census and inversion do not share their errors",
                    pool, notes);
    }
    if (scenario->refine == 1 && im_options_given(plan->given, "refine") != NULL &&
        !varies(plan, "refine")) {
        im_notes_add(notes, IM_WARNING,
                     "with --refine 1 the census shares the inversion's errors, which can cancel");
    }
    if (!plan->noisy && scenario->groups == NULL && !varies(plan, "regulariser") &&
        im_options_given(plan->given, "regulariser") == NULL) {
        set_default(plan, "smoothing", "none", "since there is no noise", pool, notes);
    }
    const long replicates = plan->given->study.replicates;
    const bool needs_seeds = plan->noisy && !varies(plan, "seed");
    plan->replicates = replicates > 0 ? (size_t)replicates : needs_seeds ? USUAL_REPLICATES : 1;
    plan->first_seed = scenario->seed;
    plan->varies_step = varies(plan, "step");
}

static im_status consult_scenario(im_plan *plan, im_pool *pool, im_texts *sources, im_notes *notes,
                                  im_error *error)
{
    im_census *census = im_census_create();
    if (census == NULL) {
        return im_fail_memory(error);
    }
    im_scenario scenario;
    im_scenario_open(&scenario, plan->scenario, plan->given, census, error);
    const double step = scenario.options.simulation.step;
    plan->lifespan = im_scenario_number(&scenario, "model", "max_age", NULL);
    if (plan->factor_count == 0 && isnan(step)) {
        im_scenario_fail(&scenario, "grid", "step", "missing");
    }
    plan->of_counts = scenario.options.simulation.groups != NULL || varies(plan, "groups");
    if (im_scenario_ok(&scenario)) {
        if (plan->factor_count == 0) {
            vary_step(plan, step, pool);
        }
        choose_defaults(plan, &scenario.options.simulation, pool, notes);
    }
    for (size_t i = 0; i < census->sources.count; i++) {
        im_texts_add(sources, pool, census->sources.items[i]);
    }
    im_status status = scenario.status;
    im_error ignored;
    scenario.error = &ignored;
    for (int sex = 0; status == IM_OK && sex < IM_SEXES; sex++) {
        im_true_indicators(&scenario, sex, plan->lifespan, plan->of_counts, plan->truth[sex]);
        /* A hazard that is no formula of age alone has none. If it is at fault, the runs say so. */
        status = scenario.status == IM_NO_MEMORY ? im_fail_memory(error) : IM_OK;
    }
    im_scenario_close(&scenario);
    im_census_free(census);
    return status;
}

static im_status load_priors(im_plan *plan, im_pool *pool, im_texts *sources, im_error *error)
{
    const size_t f = factor_of(plan, "prior");
    const im_texts *varied = f < plan->factor_count ? &plan->factors[f].values : NULL;
    const size_t count = varied != NULL ? varied->count : 1;
    plan->prior = im_pool_alloc(pool, count, sizeof *plan->prior);
    im_status status = plan->prior != NULL ? IM_OK : im_fail_memory(error);
    for (size_t i = 0; plan->prior != NULL && i < count && status == IM_OK; i++) {
        im_prior *prior = &plan->prior[plan->priors++];
        status =
            im_prior_load(prior, varied != NULL ? varied->items[i] : plan->given->fit.prior, error);
        if (prior->text != NULL) {
            im_texts_add(sources, pool, prior->name);
        }
    }
    return status;
}

void im_plan_release(im_plan *plan)
{
    for (size_t i = 0; i < plan->priors; i++) {
        im_pool_free(&plan->prior[i].pool);
    }
}

const im_prior *im_plan_prior(const im_plan *plan, size_t the_case)
{
    size_t i = 0;
    while (i + 1 < plan->priors &&
           strcmp(plan->prior[i].name, im_plan_value(plan, factor_of(plan, "prior"), the_case)) !=
               0) {
        i++;
    }
    return plan->priors > 0 ? &plan->prior[i] : NULL;
}

im_status im_plan_study(const char *scenario, const im_options *given, im_pool *pool,
                        im_texts *sources, im_notes *notes, im_plan *plan, im_error *error)
{
    *plan = (im_plan){.scenario = im_pool_text(pool, scenario), .given = given};
    im_status status = plan->scenario != NULL ? IM_OK : im_fail_memory(error);
    for (size_t i = 0; i < given->values.count && status == IM_OK; i++) {
        if (strcmp(given->names.items[i], "vary") == 0) {
            status = add_factor(plan, given->values.items[i], pool, error);
        }
    }
    if (status == IM_OK) {
        status = consult_scenario(plan, pool, sources, notes, error);
    }
    if (status == IM_OK && plan->of_counts) {
        status = load_priors(plan, pool, sources, error);
    }
    double cases = 1.0;
    for (size_t f = 0; f < plan->factor_count; f++) {
        cases *= (double)plan->factors[f].values.count;
    }
    if (status == IM_OK && cases * (double)plan->replicates > MOST_TASKS) {
        return im_fail(error, IM_BAD_OPTION, "the study would have more than %d runs", MOST_TASKS);
    }
    plan->cases = status == IM_OK ? (size_t)cases : 0;
    return status;
}

const char *im_plan_value(const im_plan *plan, size_t factor, size_t the_case)
{
    for (size_t f = 0; f < factor; f++) {
        the_case /= plan->factors[f].values.count;
    }
    const im_texts *values = &plan->factors[factor].values;
    return values->items[the_case % values->count];
}

double im_plan_number(const im_plan *plan, size_t factor, size_t the_case)
{
    const char *text = im_plan_value(plan, factor, the_case);
    char *end = NULL;
    double value = strtod(text, &end);
    if (*end == '/') {
        value /= strtod(end + 1, &end);
    }
    return end != text && *end == '\0' ? value : NAN;
}

long im_plan_seed(const im_plan *plan, size_t the_case, size_t replicate)
{
    const size_t f = factor_of(plan, "seed");
    const double first = f < plan->factor_count ? im_plan_number(plan, f, the_case) : NAN;
    return (isnan(first) ? plan->first_seed : (long)first) + (long)replicate;
}

bool im_plan_has_slopes(const im_plan *plan)
{
    bool positive = true;
    for (size_t c = 0; c < plan->factors[0].values.count; c++) {
        positive = positive && !(im_plan_number(plan, 0, c) <= 0.0);
    }
    const bool is_noise = factor_of(plan, "noise") == 0 || factor_of(plan, "first-noise") == 0;
    return (positive || is_noise) && factor_of(plan, "seed") != 0;
}

void im_plan_label(const im_plan *plan, size_t first, size_t the_case, char *label, size_t size)
{
    label[0] = '\0';
    for (size_t f = first; f < plan->factor_count; f++) {
        const size_t used = strlen(label);
        snprintf(label + used, size - used, "%s%s=%s", used > 0 ? " " : "", plan->factors[f].option,
                 im_plan_value(plan, f, the_case));
    }
    im_text_make_printable(label);
}

im_status im_plan_options(const im_plan *plan, size_t the_case, size_t replicate,
                          im_options *options, im_error *error)
{
    char seed[32];
    snprintf(seed, sizeof seed, "%ld", im_plan_seed(plan, the_case, replicate));
    *options = im_options_default();
    im_status status = im_options_copy(options, plan->given, error);
    for (size_t i = 0; i < plan->default_values.count && status == IM_OK; i++) {
        status = im_options_set(options, plan->default_names.items[i],
                                plan->default_values.items[i], error);
    }
    for (size_t f = 0; f < plan->factor_count && status == IM_OK; f++) {
        status = im_options_set(options, plan->factors[f].option, im_plan_value(plan, f, the_case),
                                error);
    }
    return status == IM_OK ? im_options_set(options, "seed", seed, error) : status;
}
