/* Whether a result solves the equations, and if not, why not and what to try. */
#ifndef IM_INVERSE_STRIP_VERDICT_H
#define IM_INVERSE_STRIP_VERDICT_H

#include "inverse/strip/accuracy.h"

/* Sets `converged` and "diagnostics@outcome", and adds the notes. */
void im_judge_solution(const im_solution *solution, const im_coarseness *coarseness,
                       const im_inversion_options *options, im_result *result);

#endif
