/* The noise of a row's increments, age by age, whatever its cause. */
#ifndef IM_INVERSE_STRIP_SCATTER_H
#define IM_INVERSE_STRIP_SCATTER_H

#include <stddef.h>

/* The standard deviation, from a running median of eighth differences. They leave next to nothing
 * of a smooth curve, and the median passes over a kink. NaN values are skipped; it is 0 where all
 * are. */
void im_local_noise(const double *values, size_t count, double *deviation);

#endif
