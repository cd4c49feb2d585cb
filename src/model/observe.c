#include "model/observe.h"

#include "model/grouping.h"
#include "model/noise.h"
#include "model/thin.h"
#include "model/transport.h"
#include "numerics/gsl_errors.h"

/* Each node stands for the people within one step of age. */
static void draw_density(const im_densities *densities, const double *cumulative, gsl_rng *random,
                         double *density)
{
    const im_grid grid = densities->grid;
    for (size_t age = 0; age < grid.ages; age++) {
        const size_t entry = age > densities->interval ? age - densities->interval : 0;
        const double survival = im_survival(grid, cumulative, entry, age);
        density[age] = im_draw_survivors(random, density[age] * grid.step, survival) / grid.step;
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
            draw_density(densities, cumulative[sex], random, densities->census[sex]);
        } else {
            im_add_relative_noise(random, options->noise.number, densities->census[sex],
                                  densities->grid.ages);
        }
        if (options->known == sex) {
            densities->known[sex] = census->truth.hazard[sex];
        }
    }
}

im_status im_observe(im_census *census, double *const cumulative[IM_SEXES],
                     const im_simulation_options *options, im_error *error)
{
    im_gsl_return_errors();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    if (random == NULL) {
        return im_fail_memory(error);
    }
    gsl_rng_set(random, (unsigned long)options->seed + 1); /* GSL treats seed 0 as 4357 */
    im_status status = IM_OK;
    if (options->groups == NULL) {
        if (options->refine > 1) {
            im_thin_census(census, cumulative, (size_t)options->refine);
        }
        observe_densities(census, cumulative, options, random);
    } else {
        status = im_count_in_groups(&census->densities, cumulative, options, random, &census->pool,
                                    &census->counts, error);
        census->kind = IM_COUNTS;
        census->densities = (im_densities){0};
    }
    gsl_rng_free(random);
    return status;
}
