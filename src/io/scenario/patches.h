/* The keys of a scenario of kind "patches". */
#ifndef IM_IO_SCENARIO_PATCHES_H
#define IM_IO_SCENARIO_PATCHES_H

#include "io/scenario/scenario.h"
#include "model/patches/patches.h"

/* Makes the model, which lives as long as the scenario, and gives the census its truth. Returns its
 * run, which is of no use if the scenario has an error. */
im_renewal *im_scenario_read_patches(im_scenario *scenario);

#endif
