/* The history of the two-sex model: one sex's density on [-g, 0]. */
#ifndef IM_IO_SCENARIO_HISTORY_H
#define IM_IO_SCENARIO_HISTORY_H

#include "io/scenario/coefficient.h"

/* Samples a coefficient of age and time into the census, and notes its jumps in the model. */
void im_history_sample(im_coefficient *density, int sex, double max_age);

#endif
