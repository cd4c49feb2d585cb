/* Whether a result solves the equations, and if not, why not and what to try. */
#ifndef IM_INVERSE_STRIP_VERDICT_H
#define IM_INVERSE_STRIP_VERDICT_H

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
void im_store_row_checks(const im_solution *solution, size_t row, im_pool *pool, im_record *record,
                         im_coarseness *coarseness);

/* Sets `converged` and "diagnostics@outcome", and adds the notes. */
void im_judge_solution(const im_solution *solution, const im_coarseness *coarseness,
                       const im_inversion_options *options, im_result *result);

#endif
