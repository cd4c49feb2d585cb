/* The keys of a scenario of kind "parity". */
#ifndef IM_IO_SCENARIO_PARITY_H
#define IM_IO_SCENARIO_PARITY_H

#include "io/scenario/scenario.h"
#include "model/parity/parity.h"

/* Makes the model, which lives as long as the scenario, and gives the census its truth. Returns its
 * run, which is of no use if the scenario has an error. */
im_renewal *im_scenario_read_parity(im_scenario *scenario);

#endif
