/* Sampling a coefficient of the father's and the mother's ages, such as k(a, b), over just those
 * ages at which it is not zero. */
#ifndef IM_IO_SCENARIO_KERNEL_H
#define IM_IO_SCENARIO_KERNEL_H

#include "io/scenario/coefficient.h"

/* Finds the runs of ages outside which the coefficient vanishes. */
void im_kernel_find_support(im_coefficient *kernel, im_grid grid, im_run *fathers, im_run *mothers);

/* fathers x mothers, in an array that the census owns. At the end of a run the value is the limit
 * from inside, so a coefficient that jumps there is integrated to full order. */
double *im_kernel_sample(im_coefficient *kernel, im_grid grid, im_run fathers, im_run mothers);

#endif
