/* The error that the step leaves in L.
 *
 * The model is run at the solution once more, on steps half as long. The two censuses differ by the
 * defect, and the solution's response to the defect is its error (Zadunaisky, 1976). */
#ifndef IM_INVERSE_STRIP_STEP_ERROR_H
#define IM_INVERSE_STRIP_STEP_ERROR_H

#include "inverse/strip/solution.h"

/* Fills the misfit, the defect and the step error of a solution that has settled. If the step
 * spoils it, --iteration auto first takes the defect from the census and solves again, which is to
 * solve on the finer steps. `given` is the problem with its missing values. */
im_status im_measure_step_error(im_solution *solution, const im_densities *given,
                                const im_inversion_options *options, im_error *error);

#endif
