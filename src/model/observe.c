#include "model/observe.h"

#include "model/coarsen.h"
#include "model/grouping.h"
#include "model/misreporting.h"
#include "model/noise.h"
#include "model/project.h"
#include "numerics/gsl_errors.h"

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

/* What the females' cohorts lost besides the hazard and the crowding. */
static void account_for_excess(im_densities *densities, const double *cumulative, im_pool *pool)
{
    double *excess = im_pool_doubles(pool, densities->grid.ages);
    if (excess == NULL) {
        return;
    }
    im_cohort_losses(densities->grid, densities->interval, cumulative,
                     densities->history[IM_FEMALE], densities->births[IM_FEMALE],
                     densities->census[IM_FEMALE], excess);
    for (size_t age = 0; age < densities->grid.ages; age++) {
        excess[age] = fmax(0.0, excess[age] - im_known_loss(densities, IM_FEMALE, age));
    }
    densities->excess[IM_FEMALE] = excess;
}

/* The methods for counts work in whole years of age, and the fit has a prior for people. */
static void warn_of_short_lives(im_census *census)
{
    const double shortest = 50.0;
    const im_grid grid = census->densities.grid;
    if (im_grid_age(grid, grid.ages - 1) < shortest) {
        im_notes_add(&census->notes, IM_WARNING,
                     "nobody here outlives %g years, but the methods for counts are made for "
                     "people; a census of densities suits such a population better",
                     im_grid_age(grid, grid.ages - 1));
    }
}

static void complete_companion(im_census *census, double *const cumulative[IM_SEXES])
{
    if (census->kind == IM_COUNTS) {
        warn_of_short_lives(census);
    } else if (census->densities.mixed_females) {
        account_for_excess(&census->densities, cumulative[IM_FEMALE], &census->pool);
    }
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
    if (census->densities.kind != IM_TWO_SEX) {
        complete_companion(census, cumulative);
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
    if (status == IM_OK) {
        im_add_first_noise(census, options->first_noise, random);
    }
    gsl_rng_free(random);
    return status;
}
