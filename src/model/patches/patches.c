#include "model/patches/patches.h"

#include "model/enumerate.h"
#include "model/observe.h"
#include "model/patches/existence.h"
#include "model/steady/steady.h"

void im_patches_init(im_patches *model, size_t patches, im_pool *pool)
{
    im_renewal *run = &model->run;
    run->groups = run->lines = patches;
    run->state_count = 2 * patches;
    run->states = im_pool_alloc(pool, run->state_count, sizeof *run->states);
    model->cumulative = im_pool_doubles(pool, patches * run->grid.ages);
    im_multistate_init(&model->engine, run, pool);
    for (size_t i = 0; !pool->failed && i < run->state_count; i++) {
        const bool native = i < patches;
        const size_t patch = native ? i : i - patches;
        run->states[i] = (im_state){
            .name = im_pool_format(pool, "%s_%zu", native ? "native" : "migrant", patch + 1),
            .durations = native ? 0 : run->grid.ages - 1,
            .group = patch};
        model->engine.fates[i].moves = im_pool_alloc(pool, patches, sizeof(im_move));
    }
}

static im_fishing *fishing_of(void *engine)
{
    return &((im_patches *)((im_multistate *)engine)->run)->fishing;
}

static void prepare(void *engine, double time, const double *population)
{
    (void)population;
    im_fishing_prepare(fishing_of(engine), time);
}

static bool revise(void *engine, int pass)
{
    return im_fishing_revise(fishing_of(engine), pass);
}

im_status im_patches_fish(im_patches *model, im_fishery *fisheries, im_pool *pool, im_error *error)
{
    im_renewal *run = &model->run;
    run->prepare = prepare;
    for (size_t i = 0; i < run->groups; i++) {
        im_fate *native = &model->engine.fates[i];
        if (fisheries[i].losses != NULL) {
            fisheries[i].crowding = native->crowding;
            native->crowding = native[run->groups].crowding = fisheries[i].losses;
            run->revise = fisheries[i].losses->uses_population ? revise : run->revise;
        }
    }
    model->fishing = (im_fishing){.run = run, .fisheries = fisheries};
    return im_fishing_init(&model->fishing, pool, error);
}

im_status im_patches_simulate(im_renewal *run, const im_simulation_options *options,
                              im_census *census, im_error *error)
{
    im_patches *model = (im_patches *)run;
    const size_t patches = census->densities.patches = run->groups;
    im_counted *natives = im_pool_alloc(&census->pool, patches, sizeof *natives);
    if (natives == NULL) {
        return im_fail_memory(error);
    }
    for (size_t i = 0; i < patches; i++) {
        const im_fate *fate = &model->engine.fates[i];
        natives[i] =
            (im_counted){IM_FEMALE, i, {i, 1}, fate->crowding, fate->move_count, fate->moves};
    }
    const double scale = im_population_scale(run, options->population);
    const im_status status = im_enumerate(run, natives, options->population, census, error);
    if (status == IM_OK && model->fishing.run != NULL) {
        im_fishing_record(&model->fishing, scale, &census->state, &census->notes);
    }
    return status == IM_OK
               ? im_observe(census, (double *[IM_SEXES]){[IM_FEMALE] = model->cumulative}, NULL,
                            options, error)
               : status;
}

static im_status report_test(im_renewal *run, const double *births, im_result *result,
                             im_error *error)
{
    im_existence test;
    const im_status status = im_existence_test(run, &result->record.pool, &test, error);
    if (status == IM_OK) {
        im_existence_report(&test, births, result);
    }
    return status;
}

im_status im_patches_equilibrium(im_renewal *run, im_result *result, im_error *error)
{
    im_steady steady;
    const im_status status = im_steady_report(run, &steady, result, error);
    if (status != IM_OK || steady.outcome != IM_STEADY_FOUND) {
        return status;
    }
    const size_t patches = run->groups;
    double *people = im_pool_doubles(&result->record.pool, 2 * patches);
    for (size_t i = 0; people != NULL && i < 2 * patches; i++) {
        people[i] = im_renewal_total(run, (im_run){i, 1});
    }
    if (people != NULL) {
        const im_layout by_patch = im_vector(patches, NULL, "persons");
        im_record_array(&result->record, people, by_patch, "natives");            /* (3.13) */
        im_record_array(&result->record, people + patches, by_patch, "migrants"); /* (3.14) */
    }
    im_patches *model = (im_patches *)run;
    if (model->fishing.run != NULL) {
        im_fishing_record(&model->fishing, 1.0, &result->record, &result->notes);
    }
    return im_rates_use_population(run->rates) ? report_test(run, steady.births, result, error)
                                               : IM_OK;
}
