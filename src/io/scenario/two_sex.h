/* The keys of a scenario of kind "two-sex". */
#ifndef IM_IO_SCENARIO_TWO_SEX_H
#define IM_IO_SCENARIO_TWO_SEX_H

#include "io/scenario/scenario.h"

/* Samples the model and its history into the census's densities, the hazards into its truth, and
 * their integrals into `cumulative`. */
im_status im_scenario_read_two_sex(im_scenario *scenario, double *cumulative[IM_SEXES]);

#endif
