/* The search of --iteration auto for a solution: Newton's method, from one start after another. */
#ifndef IM_INVERSE_STRIP_SEARCH_H
#define IM_INVERSE_STRIP_SEARCH_H

#include "inverse/strip/solution.h"

/* Takes over from the sweeps, which ended at `iterate`. While the feedback is weak the paper's
 * equations come first, and their solution stands unless one that fits the levels is found. */
void im_search(im_solution *solution, double *iterate, const double *start,
               const im_inversion_options *options);

#endif
