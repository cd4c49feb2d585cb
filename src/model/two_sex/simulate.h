/* A synthetic census from the two-sex model. */
#ifndef IM_MODEL_TWO_SEX_SIMULATE_H
#define IM_MODEL_TWO_SEX_SIMULATE_H

#include "core/census.h"
#include "core/options/simulation.h"

/* On entry census->densities holds the grid, interval, model and history, and census->truth the
 * hazards. Runs the model and completes the census. Migration changes `cumulative`. */
im_status im_two_sex_simulate(im_census *census, double *const cumulative[IM_SEXES],
                              const im_simulation_options *options, im_error *error);

#endif
