/* Bands and intervals that allow for errors which the fit to the increments does not know of. */
#ifndef IM_INVERSE_STRIP_WIDENING_H
#define IM_INVERSE_STRIP_WIDENING_H

#include "inverse/strip/recovery.h"

/* Adds an independent error of a known standard deviation to a 95% interval. A positive lower end
 * stays positive. */
void im_widen(double value, double deviation, double *lower, double *upper);

/* The same for a life table's intervals, if it has any, given errors of L whose squares add up to
 * its variance. */
im_status im_widen_table(const im_recovered *recovered, im_grid grid, int sex,
                         const double *const *errors, size_t count, im_error *error);

#endif
