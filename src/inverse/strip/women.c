#include "inverse/strip/women.h"

#include "model/transport.h"

#include <string.h>

im_status im_women_init(im_women *women, const im_densities *problem, const im_forward *forward,
                        im_pool *pool, im_error *error)
{
    const size_t rows = problem->model->gestation + 1;
    *women = (im_women){.problem = problem,
                        .forward = forward,
                        .strip = {.model = problem->model,
                                  .grid = problem->grid,
                                  .work = im_cohort_workspace(problem->model, pool)},
                        .nonpregnant = im_pool_doubles(pool, rows),
                        .conceptions = im_pool_doubles(pool, rows),
                        .earlier = im_pool_doubles(pool, rows)};
    return pool->failed ? im_fail_memory(error) : IM_OK;
}

/* Eq. (33), strip after strip of time, for the cohort whose age at t = 0 is `age`. */
static double follow_to_census(im_women *women, ptrdiff_t age, double nonpregnant)
{
    const im_two_sex *model = women->problem->model;
    const size_t gestation = model->gestation;
    const size_t per_strip = (gestation + 1) * model->mothers.count;
    for (size_t s = 0; s < women->forward->strips; s++, age += (ptrdiff_t)gestation) {
        if (!im_cohort_is_fertile(model, age)) {
            continue;
        }
        women->strip.rate = women->forward->rates + s * per_strip;
        women->strip.stiff = s + women->forward->stiff_strips >= women->forward->strips;
        im_cohort_advance(&women->strip, age, nonpregnant, women->earlier, women->nonpregnant,
                          women->conceptions);
        const size_t left = women->problem->interval - s * gestation;
        nonpregnant = women->nonpregnant[left < gestation ? left : gestation];
        memcpy(women->earlier, women->conceptions, (gestation + 1) * sizeof(double));
    }
    return nonpregnant;
}

double im_undying_women(void *context, size_t age, const double *cumulative)
{
    im_women *women = context;
    const im_densities *problem = women->problem;
    const ptrdiff_t age_at_start = (ptrdiff_t)age - (ptrdiff_t)problem->interval;
    const double entered = im_entry_size(im_initial_density(problem, IM_FEMALE),
                                         women->forward->births[IM_FEMALE], problem->interval, age);
    if (age_at_start >= 0) {
        im_cohort_history(&women->strip, (size_t)age_at_start, women->forward->history_conceptions,
                          cumulative, women->earlier);
    } else {
        memset(women->earlier, 0, (problem->model->gestation + 1) * sizeof(double));
    }
    if (!problem->all_females) {
        return follow_to_census(women, age_at_start, entered);
    }
    women->strip.stiff = false;
    return entered + im_cohort_pregnant(&women->strip, age_at_start, 0, women->earlier, NULL);
}
