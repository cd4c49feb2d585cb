/* The complex roots of Lotka's equation, for a model whose rates do not depend on its people. For
 * the parities they are the zeros of F: Chan & Guo (1991), Theorem 3. */
#ifndef IM_MODEL_STEADY_LOTKA_H
#define IM_MODEL_STEADY_LOTKA_H

#include "model/steady/steady.h"
#include "numerics/arnoldi.h"

/* The root that comes next after the growth rate, less that rate; per step. The run must be at the
 * state given. */
im_status im_lotka_second_root(im_renewal *run, const im_steady *state, im_mode *mode,
                               im_error *error);

#endif
