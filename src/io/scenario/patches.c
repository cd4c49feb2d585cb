#include "io/scenario/patches.h"

#include "core/limits.h"
#include "io/scenario/fishing.h"
#include "io/scenario/perturbation.h"

#include <string.h>

/* The variables of the natives' and of the migrants' rates. */
typedef struct {
    im_rate_form native, migrant;
} forms;

static void allow_keys(im_companion *reader, size_t patches)
{
    static const char *const STEMS[] = {
        "mortality.native",  "mortality.migrant", "mortality.crowding", "fertility.native",
        "fertility.migrant", "fishing.q",         "fishing.j",          "fishing.k"};
    im_companion_allow(reader, "model.patches");
    im_companion_allow(reader, "migration.native");
    im_companion_allow(reader, "migration.migrant");
    for (size_t k = 0; k < sizeof STEMS / sizeof *STEMS; k++) {
        im_companion_allow(reader, "%s", STEMS[k]);
        for (size_t i = 1; i <= patches; i++) {
            im_companion_allow(reader, "%s_%zu", STEMS[k], i);
        }
    }
    for (size_t i = 1; i <= patches; i++) {
        im_companion_allow(reader, "history.native_%zu", i);
        im_companion_allow(reader, "history.migrant_%zu", i);
        for (size_t j = 1; j <= patches; j++) {
            if (j != i) {
                im_companion_allow(reader, "migration.native_%zu_to_%zu", i, j);
                im_companion_allow(reader, "migration.migrant_%zu_to_%zu", i, j);
            }
        }
    }
}

static forms forms_of(const im_companion *reader)
{
    im_pool *pool = &reader->scenario->pool;
    const char *names = "t P total";
    for (size_t i = 0; names != NULL && i < reader->run->groups && i < IM_NAMED_GROUPS; i++) {
        names = im_pool_format(pool, "%s P%zu", names, i + 1);
    }
    names = names != NULL ? names : "";
    const im_run life = im_companion_lifetime(reader);
    return (forms){{im_pool_format(pool, "a %s", names), .cells = {life}},
                   {im_pool_format(pool, "a s %s", names), .cells = {life, life}}};
}

/* A patch's own key, as native_2, or else the one for all patches; NULL without either. */
static im_rate *rate_of_patch(im_companion *reader, const char *section, const char *stem,
                              im_rate_form form)
{
    const char *key = im_companion_key(reader, section, stem, "%s_%zu", stem, form.own + 1);
    return im_companion_optional_rate(reader, section, key, form);
}

static void read_mortality(const im_companion *reader, im_patches *model, size_t patch)
{
    im_scenario *scenario = reader->scenario;
    const size_t ages = model->run.grid.ages;
    const im_mortality mortality = im_companion_mortality(
        reader, im_companion_key(reader, "mortality", "native", "native_%zu", patch + 1), "a",
        "life_table_female", im_pool_format(&scenario->pool, "survival_%zu", patch + 1));
    if (im_scenario_ok(scenario)) {
        memcpy(scenario->census->truth.hazard[IM_FEMALE] + patch * ages, mortality.hazard,
               ages * sizeof(double));
        memcpy(model->cumulative + patch * ages, mortality.cumulative, ages * sizeof(double));
    }
}

static void read_vital_rates(im_companion *reader, forms form, im_fate *native, im_fate *migrant)
{
    native->crowding = migrant->crowding =
        rate_of_patch(reader, "mortality", "crowding", form.native);
    migrant->mortality = rate_of_patch(reader, "mortality", "migrant", form.migrant);
    migrant->cumulative = migrant->mortality != NULL ? NULL : native->cumulative;
    im_rate *fertility[] = {rate_of_patch(reader, "fertility", "native", form.native),
                            rate_of_patch(reader, "fertility", "migrant", form.migrant)};
    for (size_t i = 0; i < 2; i++) {
        if (fertility[i] != NULL) {
            fertility[i]->scale = reader->scenario->options.simulation.mating_strength;
        }
    }
    native->fertility = fertility[0];
    migrant->fertility = fertility[1] != NULL ? fertility[1] : fertility[0];
}

static void read_moves(im_companion *reader, forms form, im_fate *native, im_fate *migrant)
{
    static const char *const STEMS[] = {"native", "migrant"};
    const size_t patches = reader->run->groups;
    const size_t from = form.native.own;
    im_fate *const fates[] = {native, migrant};
    const im_rate_form shapes[] = {form.native, form.migrant};
    const im_rate *const anywhere[] = {
        im_companion_optional_rate(reader, "migration", STEMS[0], shapes[0]),
        im_companion_optional_rate(reader, "migration", STEMS[1], shapes[1])};
    for (size_t to = 0; to < patches; to++) {
        const im_rate *rate = NULL; /* migrants who have no key move as the natives do */
        for (size_t i = 0; i < 2 && to != from; i++) {
            const char *key = im_companion_key(reader, "migration", "", "%s_%zu_to_%zu", STEMS[i],
                                               from + 1, to + 1);
            const im_rate *own = im_companion_optional_rate(reader, "migration", key, shapes[i]);
            rate = own != NULL ? own : anywhere[i] != NULL ? anywhere[i] : rate;
            if (rate != NULL) {
                fates[i]->moves[fates[i]->move_count++] = (im_move){patches + to, rate};
            }
        }
    }
}

im_renewal *im_scenario_read_patches(im_scenario *scenario)
{
    im_patches *model = im_pool_alloc(&scenario->pool, 1, sizeof *model);
    if (model == NULL) {
        return NULL;
    }
    im_companion reader = im_companion_open(scenario, &model->run);
    const size_t patches =
        im_companion_count(&reader, "model", "patches", NULL, 1, IM_MOST_PATCHES);
    const size_t ages = model->run.grid.ages;
    im_companion_refuse_known(&reader);
    allow_keys(&reader, patches);
    im_patches_init(model, patches, &scenario->pool);
    im_allow_perturbation(&reader);
    forms form = forms_of(&reader);
    scenario->census->truth.hazard[IM_FEMALE] =
        im_pool_doubles(&scenario->census->pool, patches * ages);
    im_companion_begin(&reader);
    for (size_t i = 0; i < patches && im_scenario_ok(scenario); i++) {
        read_mortality(&reader, model, i);
    }
    for (size_t i = 0; i < patches && im_scenario_ok(scenario); i++) {
        im_fate *native = &model->engine.fates[i];
        form.native.own = form.migrant.own = i;
        native->cumulative = model->cumulative + i * ages;
        read_vital_rates(&reader, form, native, native + patches);
        read_moves(&reader, form, native, native + patches);
        im_companion_fill(&reader, i, "a", im_companion_lifetime(&reader), true);
        im_companion_fill(&reader, patches + i, "a s", im_companion_lifetime(&reader), false);
    }
    im_scenario_read_fishing(&reader, model);
    im_read_perturbation(&reader);
    return &model->run;
}
