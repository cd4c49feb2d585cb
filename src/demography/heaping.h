/* Indices of age heaping, for counts by single years of age. */
#ifndef IM_DEMOGRAPHY_HEAPING_H
#define IM_DEMOGRAPHY_HEAPING_H

#include "core/bins.h"

enum { IM_DIGITS = 10 };

typedef struct {
    double
        whipple;  /* ages 23-62: 100 without preference for 0 and 5, and 500 with no other digit */
    double myers; /* ages 10-89: the percentage of people who would have to change digit, 0 to 90 */
    double share[IM_DIGITS]; /* Myers's blended percentage at each final digit */
} im_heaping;

/* NaN where the single years that an index needs are not there. Myers's range shrinks by decades
 * to fit below the open group. */
im_heaping im_measure_heaping(const im_bins *people);

#endif
