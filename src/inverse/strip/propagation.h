/* The noise that reaches the hazard through the model. Noise in the census changes the parents'
 * survival, so the births, and so the first strip. That error is smooth, and the smoothing neither
 * removes it nor sees it. */
#ifndef IM_INVERSE_STRIP_PROPAGATION_H
#define IM_INVERSE_STRIP_PROPAGATION_H

#include "inverse/strip/solution.h"

/* Fills the indirect errors of a solution that has settled, unless they are sure to be slight. */
im_status im_propagate_noise(im_solution *solution, im_error *error);

#endif
