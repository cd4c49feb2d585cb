/* The error that the step leaves in the hazard.
 *
 * The model is run at the solution once more, on steps half as long. The two censuses differ by the
 * defect, and the solution's response to the defect is its error (Zadunaisky, 1976). That of the
 * differentiation is added from the next higher difference of L. */
#ifndef IM_INVERSE_STRIP_STEP_ERROR_H
#define IM_INVERSE_STRIP_STEP_ERROR_H

#include "inverse/strip/solution.h"

/* Fills the misfit, the defect and the step error of a solution that has settled. If the step
 * spoils it, --iteration auto first takes the defect from the census and solves again, which is to
 * solve on the finer steps. */
im_status im_measure_step_error(im_solution *solution, const im_inversion_options *options,
                                im_error *error);

/* The size of that error in one row's hazard, by age. A smoothed hazard is in effect a mean over
 * `window` steps; that is 1 for one that is not. `work` has room for a row. */
void im_hazard_step_error(const im_solution *solution, size_t row, size_t window, double *work,
                          double *size);

#endif
