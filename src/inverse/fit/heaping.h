/* Telling rounded ages from cohorts that really are large or small. */
#ifndef IM_INVERSE_FIT_HEAPING_H
#define IM_INVERSE_FIT_HEAPING_H

#include "core/bins.h"

/* Whether most multiples of five among adult single ages stand out from their neighbours, by more
 * than chance allows. A few unusual cohorts do not move that median. */
bool im_ages_are_heaped(const im_bins *population);

/* Whether the adult ages come one by one. */
bool im_ages_are_single(const im_bins *population);

#endif
