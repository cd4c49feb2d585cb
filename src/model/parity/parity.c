#include "model/parity/parity.h"

#include "model/enumerate.h"
#include "model/observe.h"
#include "model/parity/indices.h"

#include <gsl/gsl_cblas.h>

void im_parity_init(im_parity *model, im_pool *pool)
{
    im_renewal *run = &model->run;
    run->groups = run->lines = 1;
    run->state_count = model->orders + 1;
    run->states = im_pool_alloc(pool, run->state_count, sizeof *run->states);
    model->order = im_pool_alloc(pool, model->orders, sizeof *model->order);
    im_multistate_init(&model->engine, run, pool);
    for (size_t n = 0; !pool->failed && n < run->state_count; n++) {
        run->states[n] = (im_state){.name = im_pool_format(pool, "parity_%zu", n),
                                    .durations = n > 0 ? run->grid.ages - 1 : 0};
    }
}

static void set_mortality(const im_parity *model, bool mortal)
{
    for (size_t n = 0; n <= model->orders; n++) {
        im_fate *fate = &model->engine.fates[n];
        fate->cumulative = mortal ? model->cumulative : NULL;
        fate->mortality = mortal ? model->deviation : NULL;
        fate->crowding = mortal ? model->period : NULL;
    }
}

void im_parity_connect(im_parity *model, im_pool *pool)
{
    im_move *moves = im_pool_alloc(pool, model->orders, sizeof *moves);
    for (size_t n = 0; moves != NULL && n < model->orders; n++) {
        const im_birth_order *order = &model->order[n];
        order->girls->factor = order->natural;
        order->natural->factor = order->control;
        order->control->factor = n > 0 ? model->spacing : NULL;
        moves[n] = (im_move){n + 1, order->natural};
        model->engine.fates[n] =
            (im_fate){.fertility = order->girls, .move_count = 1, .moves = &moves[n]};
    }
    set_mortality(model, true);
}

static double settle(im_parity *model, double time, double growth)
{
    const double one = 1.0;
    double daughters = 0.0;
    im_renewal_settle(&model->run, time, &one, growth, &one, &daughters);
    return daughters;
}

void im_parity_distribute(im_parity *model, const double *women)
{
    const im_renewal *run = &model->run;
    set_mortality(model, false); /* (19) is (10) without deaths */
    settle(model, 0.0, 0.0);
    set_mortality(model, true);
    for (size_t age = 0; age < run->grid.ages; age++) {
        cblas_dscal((int)run->width, women[age], im_renewal_cohort(run, age, IM_OLDER_SIDE), 1);
    }
}

double im_parity_reproduction(im_parity *model, double growth)
{
    return settle(model, im_grid_age(model->run.grid, model->run.interval), growth);
}

im_status im_parity_simulate(im_renewal *run, const im_simulation_options *options,
                             im_census *census, im_error *error)
{
    im_parity *model = (im_parity *)run;
    const im_counted women = {
        .sex = IM_FEMALE, .states = {0, run->state_count} /* (1) */, .crowding = model->period};
    im_status status = im_enumerate(run, &women, options->population, census, error);
    if (status != IM_OK) {
        return status;
    }
    im_parity_record_indices(model, &census->state, &census->notes);
    if (model->deviation != NULL) {
        im_notes_add(&census->notes, IM_WARNING,
                     "[mortality] female varies in time, by up to %.2g%% of its mean over the "
                     "interval, and /truth/female is that mean. A census shows only each cohort's "
                     "survival, so an inversion can come near the mean but not reach it; a change "
                     "that is known belongs in [mortality] period",
                     100.0 * model->most_deviation);
    }
    status = im_observe(census, (double *[IM_SEXES]){[IM_FEMALE] = model->cumulative}, NULL,
                        options, error);
    census->densities.excess[IM_FEMALE] = NULL; /* only the deviation, which is not to be known */
    return status;
}
