/* The accuracy of one recovered hazard, as it is stored. */
#ifndef IM_INVERSE_STRIP_ACCURACY_H
#define IM_INVERSE_STRIP_ACCURACY_H

#include "inverse/strip/solution.h"

/* The error due to the step, relative to the hazard, in the row where it is worst. Only an error
 * that the band of the noise does not hold counts. */
typedef struct {
    double worst, age;
    double typical; /* the median of the worst fifth of the ages */
    size_t row;
} im_coarseness;

/* Stores a row's misfit and the error due to the step, once its hazard and band are in the record,
 * and notes how coarse that error is. */
void im_store_accuracy(const im_solution *solution, size_t row, im_pool *pool, im_record *record,
                       im_coarseness *coarseness);

#endif
