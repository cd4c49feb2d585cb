#include "model/observe.h"

#include "model/coarsen.h"
#include "model/grouping.h"
#include "model/misreporting.h"
#include "model/noise.h"
#include "model/project.h"
#include "numerics/gsl_errors.h"

#include <float.h>
#include <math.h>

static void observe_densities(im_census *census, double *const cumulative[IM_SEXES],
                              const im_simulation_options *options, gsl_rng *random)
{
    im_densities *densities = &census->densities;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (densities->census[sex] == NULL) {
            continue;
        }
        im_add_density_noise(densities, sex, cumulative[sex], options, random);
        if (options->known == sex) {
            densities->known[sex] = census->truth.hazard[sex];
        }
    }
}

/* What a companion model's cohorts lost besides the hazard, the crowding and the emigration. */
static void account_for_excess(im_densities *densities, int sex, const double *cumulative,
                               im_pool *pool)
{
    const double rounding = 1e-9;
    const size_t ages = densities->grid.ages;
    double *excess = im_pool_doubles(pool, im_populations(densities) * ages);
    bool any = false;
    for (size_t patch = 0; excess != NULL && patch < im_populations(densities); patch++) {
        const size_t first = patch * ages;
        const double *census = densities->census[sex];
        im_cohort_losses(densities->grid, densities->interval, cumulative + first,
                         densities->history[sex] + first,
                         densities->births[sex] + patch * (densities->interval + 1), census + first,
                         excess + first);
        for (size_t at = first; at < first + ages; at++) {
            excess[at] = census[at] > DBL_MIN / DBL_EPSILON
                             ? fmax(0.0, excess[at] - im_known_loss(densities, sex, at))
                             : 0.0;
            any |= excess[at] > rounding;
        }
    }
    densities->excess[sex] = any ? excess : NULL;
}

static im_status check_spoiling(im_model_kind kind, const im_simulation_options *options,
                                im_error *error)
{
    const char *option = im_spoiling_option(options);
    if (options->migration_rate != 0.0 && kind != IM_TWO_SEX) {
        return im_fail(error, IM_BAD_INPUT,
                       "migration-rate is for the two-sex model, not for the %s model",
                       im_model_name(kind));
    }
    if (option != NULL && options->groups == NULL) {
        return im_fail(error, IM_BAD_INPUT,
                       "%s spoils counts, but this census is of densities; add --groups, as in "
                       "--groups 5",
                       option);
    }
    return IM_OK;
}

im_status im_observe(im_census *census, double *const cumulative[IM_SEXES], const double *migration,
                     const im_simulation_options *options, im_error *error)
{
    im_status status = check_spoiling(census->densities.kind, options, error);
    if (status != IM_OK) {
        return status;
    }
    for (int sex = 0; sex < IM_SEXES && census->densities.kind != IM_TWO_SEX; sex++) {
        census->truth.hazard[sex] = census->truth.sought[sex];
        if (census->kind == IM_DENSITIES && census->densities.census[sex] != NULL) {
            account_for_excess(&census->densities, sex, cumulative[sex], &census->pool);
        }
    }
    im_note_spoiling(options, &census->notes);
    im_gsl_return_errors();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    if (random == NULL) {
        return im_fail_memory(error);
    }
    gsl_rng_set(random, (unsigned long)options->seed + 1); /* GSL treats seed 0 as 4357 */
    if (options->groups == NULL) {
        if (options->refine > 1) {
            im_coarsen_census(census, cumulative, (size_t)options->refine);
        }
        observe_densities(census, cumulative, options, random);
    } else {
        status = im_count_in_groups(&census->densities, cumulative, migration, options, random,
                                    &census->pool, &census->counts, error);
        census->kind = IM_COUNTS;
        census->densities = (im_densities){0};
    }
    gsl_rng_free(random);
    return status;
}
