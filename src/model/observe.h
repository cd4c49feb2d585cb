/* Taking the census of a simulated population: what is counted, how, and with what noise. */
#ifndef IM_MODEL_OBSERVE_H
#define IM_MODEL_OBSERVE_H

#include "core/census.h"
#include "core/options/simulation.h"

/* On entry census->densities holds the exact census, and census->truth the hazards.
 * Thins it to the options' step and adds their noise, or replaces the densities by counts; for
 * counts, the densities must be of everyone, with births and no model. `cumulative` is L of
 * model/transport.h, less `migration` (model/migration.h) unless that is NULL. */
im_status im_observe(im_census *census, double *const cumulative[IM_SEXES], const double *migration,
                     const im_simulation_options *options, im_error *error);

#endif
