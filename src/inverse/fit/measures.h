/* The measures that an outside estimate may be of. */
#ifndef IM_INVERSE_FIT_MEASURES_H
#define IM_INVERSE_FIT_MEASURES_H

#include "core/error.h"
#include "core/evidence.h"

/* Refuses an unknown measure, a value out of its range, and an interval that excludes its value.
 * The message begins with the estimate's place. */
im_status im_outside_estimate_check(const im_outside_estimate *estimate, im_error *error);

#endif
