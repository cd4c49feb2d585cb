/* The accuracy of one recovered hazard, beyond what the smoothing knows of it. */
#ifndef IM_INVERSE_STRIP_ACCURACY_H
#define IM_INVERSE_STRIP_ACCURACY_H

#include "inverse/strip/recovery.h"
#include "inverse/strip/solution.h"

/* The error due to the step, relative to the hazard, in the row where it is worst. Only an error
 * that the band of the noise does not hold counts. */
typedef struct {
    double worst, age;
    double typical; /* the median of the worst fifth of the ages */
    size_t row;
} im_coarseness;

/* Stores a row's misfit and the error due to the step, and notes how coarse that is. Widens the
 * row's band and intervals by it and by the indirect errors. */
im_status im_assess_accuracy(const im_solution *solution, size_t row, const im_recovered *recovered,
                             im_record *record, im_coarseness *coarseness, im_error *error);

#endif
