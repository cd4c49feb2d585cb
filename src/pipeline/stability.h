/* The stability of a companion model's equilibria. */
#ifndef IM_PIPELINE_STABILITY_H
#define IM_PIPELINE_STABILITY_H

#include "core/result.h"
#include "io/scenario/scenario.h"

/* Given the scenario as it was read and the result of its search, adds the stability of the state
 * found, if any, and of the empty state. What cannot be found is left undecided. */
void im_examine_stability(const im_scenario *scenario, im_result *result);

#endif
