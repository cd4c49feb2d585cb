#include "model/restoration/restoration.h"

#include "model/enumerate.h"
#include "model/observe.h"
#include "model/restoration/theorem.h"
#include "model/steady/steady.h"

#include <math.h>

im_status im_restoration_simulate(im_renewal *run, const im_simulation_options *options,
                                  im_census *census, im_error *error)
{
    im_restoration *model = (im_restoration *)run;
    const im_counted sexes[] = {
        {.sex = IM_MALE, .states = {IM_MALES, 1}, .crowding = model->crowding[IM_MALE]},
        {.sex = IM_FEMALE, .states = {IM_SINGLE, 3}, .crowding = model->crowding[IM_FEMALE]}};
    const im_history history = im_history_of(model, run->perturbation != NULL, &census->pool);
    const im_status status = im_enumerate(run, sexes, options->population, census, error);
    if (status != IM_OK) {
        return status;
    }
    for (int state = IM_SINGLE; state <= IM_RECOVERING; state++) {
        census->densities.mixed_females |= model->excess[state] != NULL;
    }
    double largest = 0.0;
    for (size_t time = 0; time <= run->interval; time++) {
        largest = fmax(largest, run->population[time]);
    }
    const im_theorem theorem = im_theorem_of(model, &history, largest, &census->pool);
    im_theorem_report(&theorem, &census->state, &census->notes);
    return im_observe(census, model->cumulative, NULL, options, error);
}

im_status im_restoration_equilibrium(im_renewal *run, im_result *result, im_error *error)
{
    im_restoration *model = (im_restoration *)run;
    im_pool *pool = &result->record.pool;
    im_history history = im_history_of(model, false, pool);
    double largest = im_renewal_total(run, (im_run){0, IM_RESTORATION_STATES});
    const bool has_history = largest > 0.0;
    im_steady steady;
    const im_status status = im_steady_report(run, &steady, result, error);
    if (status != IM_OK) {
        return status;
    }
    if (steady.outcome == IM_STEADY_FOUND) {
        history = has_history ? history : im_history_of(model, false, pool);
        largest = fmax(largest, steady.population[0]);
    }
    if (largest > 0.0) {
        const im_theorem theorem = im_theorem_of(model, &history, largest, pool);
        im_theorem_report(&theorem, &result->record, &result->notes);
    }
    return IM_OK;
}
