/* The keys of a scenario of kind "restoration". */
#ifndef IM_IO_SCENARIO_RESTORATION_H
#define IM_IO_SCENARIO_RESTORATION_H

#include "io/scenario/scenario.h"
#include "model/restoration/restoration.h"

/* Makes the model, which lives as long as the scenario, and gives the census its truth. */
im_status im_scenario_read_restoration(im_scenario *scenario, im_restoration *model);

#endif
