/* L across cohorts that a census finds empty, as between breeding seasons. */
#ifndef IM_MODEL_BRIDGE_H
#define IM_MODEL_BRIDGE_H

#include <stddef.h>

/* An empty cohort leaves one unknown shift in L, at its own age and at those whole intervals above.
 * Sets each so that L is smooth. Every other cohort's rise of L stays as it is. */
void im_bridge_empty_cohorts(const double *census, size_t ages, size_t interval,
                             double *cumulative);

#endif
