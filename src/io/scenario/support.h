/* The ages of the parents at which the mating factor k(a, b) is not zero. */
#ifndef IM_IO_SCENARIO_SUPPORT_H
#define IM_IO_SCENARIO_SUPPORT_H

#include "io/scenario/coefficient.h"

/* Finds the runs of ages outside which it vanishes. */
void im_find_support(im_coefficient *kernel, im_grid grid, im_run *fathers, im_run *mothers);

#endif
