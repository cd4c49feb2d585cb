/* The keys of a scenario of kind "patches". */
#ifndef IM_IO_SCENARIO_PATCHES_H
#define IM_IO_SCENARIO_PATCHES_H

#include "io/scenario/scenario.h"
#include "model/patches/patches.h"

/* Makes the model, which lives as long as the scenario, and gives the census its truth. */
im_status im_scenario_read_patches(im_scenario *scenario, im_patches *model);

#endif
