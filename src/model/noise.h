/* The errors of a synthetic census. */
#ifndef IM_MODEL_NOISE_H
#define IM_MODEL_NOISE_H

#include "core/census.h"
#include "core/options/simulation.h"

#include <gsl/gsl_rng.h>

/* Multiplies each value by exp(deviation z), with z standard normal and independent. */
void im_add_relative_noise(gsl_rng *random, double deviation, double *values, size_t count);

/* The survivors of a cohort, drawn from the binomial law with this mean and survival probability.
 * The cohort need not be whole: its fraction of a person survives, or not, as one. */
double im_draw_survivors(gsl_rng *random, double expected, double survival);

/* Gives one sex's densities the noise that the options ask for. `cumulative` is its L. */
void im_add_density_noise(im_densities *densities, int sex, const double *cumulative,
                          const im_simulation_options *options, gsl_rng *random);

/* Gives relative noise to the first counts, or to the history. Call it last, so that a seed gives
 * the same second census with it and without. */
void im_add_first_noise(im_census *census, double deviation, gsl_rng *random);

#endif
