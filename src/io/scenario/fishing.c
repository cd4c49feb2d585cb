#include "io/scenario/fishing.h"

#include "io/scenario/iterate.h"

enum { TIME_IN_Q = 1, EFFORT_IN_Q };

static double coefficient_at(void *coefficient, const double *arguments)
{
    return im_coefficient_value(coefficient, arguments);
}

static const char *key_of(const im_companion *reader, const char *stem, size_t patch)
{
    return im_companion_key(reader, "fishing", stem, "%s_%zu", stem, patch + 1);
}

static void refuse_idle_key(const im_companion *reader, const char *key, const char *cause)
{
    if (im_companion_has(reader, "fishing", key)) {
        im_scenario_fail(reader->scenario, "fishing", key, "has no effect: %s", cause);
    }
}

/* The rate that takes the place of a patch's crowding. */
static im_rate *add_losses(im_companion *reader, bool uses_time, bool uses_population)
{
    im_pool *pool = &reader->scenario->pool;
    const im_run life = im_companion_lifetime(reader);
    im_rate rate = {.cells[IM_BY_AGE] = life,
                    .uses[IM_BY_AGE] = true,
                    .uses_time = uses_time,
                    .uses_population = uses_population,
                    .scale = 1.0,
                    .next = reader->run->rates,
                    .support = life};
    rate.table = im_pool_doubles(pool, im_rate_lay_out(&rate));
    im_rate *made = im_pool_copy(pool, &rate, 1, sizeof rate);
    return im_scenario_ok(reader->scenario) ? reader->run->rates = made : NULL;
}

/* Returns whether the hazard depends on the effort. */
static bool read_fishery(im_companion *reader, size_t patch, const char *densities,
                         im_fishery *fishery)
{
    im_scenario *scenario = reader->scenario;
    const im_run life = im_companion_lifetime(reader);
    im_coefficient *q =
        im_scenario_coefficient(scenario, "fishing", key_of(reader, "q", patch), "a t E", NULL);
    im_coefficient *k =
        im_scenario_coefficient(scenario, "fishing", key_of(reader, "k", patch), densities, "P");
    fishery->j = im_companion_rate(reader, "fishing", key_of(reader, "j", patch),
                                   (im_rate_form){"a c t", .cells = {life, {0}, life}}, "1");
    if (!im_scenario_ok(scenario)) {
        return false;
    }
    bool uses_stock = false;
    for (size_t argument = 1; argument < IM_MOST_VARIABLES; argument++) {
        uses_stock |= im_formula_uses(k->formula, argument);
    }
    const bool uses_effort = im_formula_uses(q->formula, EFFORT_IN_Q);
    fishery->q = (im_function_of){scenario->iterate != NULL ? im_iterate_rate : coefficient_at, q};
    fishery->k = (im_function_of){fishery->q.at, k};
    fishery->losses =
        add_losses(reader, im_formula_uses(q->formula, TIME_IN_Q), uses_effort && uses_stock);
    return uses_effort;
}

void im_scenario_read_fishing(im_companion *reader, im_patches *model)
{
    static const char *const STEMS[] = {"j", "k"};
    im_scenario *scenario = reader->scenario;
    const size_t patches = model->run.groups;
    im_fishery *fisheries = im_pool_alloc(&scenario->pool, patches, sizeof *fisheries);
    const char *densities = "c P total";
    for (size_t i = 0; densities != NULL && i < patches && i < IM_NAMED_GROUPS; i++) {
        densities = im_pool_format(&scenario->pool, "%s P%zu", densities, i + 1);
    }
    bool any_fished = false;
    bool any_effort = false;
    for (size_t i = 0; i < patches && im_scenario_ok(scenario); i++) {
        const bool fished = im_companion_has(reader, "fishing", key_of(reader, "q", i));
        const bool uses_effort = fished && read_fishery(reader, i, densities, &fisheries[i]);
        for (size_t s = 0; !uses_effort && s < 2; s++) {
            refuse_idle_key(reader,
                            im_companion_key(reader, "fishing", "", "%s_%zu", STEMS[s], i + 1),
                            "this patch has no q that depends on the effort E");
        }
        any_fished |= fished;
        any_effort |= uses_effort;
    }
    for (size_t s = 0; !any_effort && s < 2; s++) {
        refuse_idle_key(reader, STEMS[s], "no q depends on the effort E");
    }
    if (any_fished && im_scenario_ok(scenario)) {
        scenario->status = im_patches_fish(model, fisheries, &scenario->pool, scenario->error);
    }
}
