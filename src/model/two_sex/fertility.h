/* Setting the mating factor from a population's fertility rates. */
#ifndef IM_MODEL_TWO_SEX_FERTILITY_H
#define IM_MODEL_TWO_SEX_FERTILITY_H

#include "core/densities.h"

/* Scales k, mother's age by mother's age, so that at t = 0 women give birth at the given rates.
 * k keeps its shape across fathers. `fertility` is live births per woman and year at every node, by
 * her age at the birth. An error gives the cause but not the place. */
im_status im_match_fertility(im_densities *problem, const double *fertility, im_error *error);

#endif
