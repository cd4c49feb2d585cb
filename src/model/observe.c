#include "model/observe.h"

#include "model/grouping.h"
#include "model/misreporting.h"
#include "model/noise.h"
#include "model/thin.h"
#include "model/transport.h"
#include "numerics/gsl_errors.h"

#include <math.h>

/* Each node stands for the people within one step of age. */
static void draw_density(const im_densities *densities, int sex, const double *cumulative,
                         gsl_rng *random)
{
    const im_grid grid = densities->grid;
    double *density = densities->census[sex];
    for (size_t at = 0; at < im_populations(densities) * grid.ages; at++) {
        const size_t age = at % grid.ages;
        const size_t entry = age > densities->interval ? age - densities->interval : 0;
        const double survival = im_survival(grid, cumulative + (at - age), entry, age) *
                                exp(-im_known_loss(densities, sex, at));
        density[at] = im_draw_survivors(random, density[at] * grid.step, survival) / grid.step;
    }
}

static void observe_densities(im_census *census, double *const cumulative[IM_SEXES],
                              const im_simulation_options *options, gsl_rng *random)
{
    im_densities *densities = &census->densities;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (densities->census[sex] == NULL) {
            continue;
        }
        if (options->noise.choice == IM_NOISE_BINOMIAL) {
            draw_density(densities, sex, cumulative[sex], random);
        } else {
            im_add_relative_noise(random, options->noise.number, densities->census[sex],
                                  im_populations(densities) * densities->grid.ages);
        }
        if (options->known == sex) {
            densities->known[sex] = census->truth.hazard[sex];
        }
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
        const bool has_counts = kind == IM_TWO_SEX || kind == IM_PARITY;
        return im_fail(error, IM_BAD_INPUT, "%s spoils counts, but this census is of densities; %s",
                       option,
                       has_counts ? "add --groups, as in --groups 5"
                                  : "only the two-sex and parity models take --groups");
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
    im_note_spoiling(options, &census->notes);
    im_gsl_return_errors();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    if (random == NULL) {
        return im_fail_memory(error);
    }
    gsl_rng_set(random, (unsigned long)options->seed + 1); /* GSL treats seed 0 as 4357 */
    if (options->groups == NULL) {
        if (options->refine > 1) {
            im_thin_census(census, cumulative, (size_t)options->refine);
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
