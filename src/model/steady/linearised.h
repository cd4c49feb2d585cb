/* The leading eigenvalue of the engine's step, linearised about an equilibrium. Whatever the model
 * does in a step is included: crowding, delays, mating and fishing. */
#ifndef IM_MODEL_STEADY_LINEARISED_H
#define IM_MODEL_STEADY_LINEARISED_H

#include "model/steady/steady.h"
#include "numerics/arnoldi.h"

/* The run must be at the state given, which is that of the rates of `time`, and is of no use
 * afterwards. For an exponential state the mode is one of the shape, relative to the growth. */
im_status im_linearised_mode(im_renewal *run, double time, const im_steady *state, im_mode *mode,
                             im_error *error);

#endif
