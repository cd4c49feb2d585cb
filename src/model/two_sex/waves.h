/* Whether an exponential solution under harmonic mating attracts its neighbours.
 *
 * It need not. A large cohort of fathers meets a large cohort of mothers, while the divisor of the
 * mating law hardly moves, so a wave in the births can return a generation later twice as high.
 * Only a wide spread of the parents' ages damps that. */
#ifndef IM_MODEL_TWO_SEX_WAVES_H
#define IM_MODEL_TWO_SEX_WAVES_H

#include "model/two_sex/stable.h"

/* Runs the model from the solution, slightly disturbed, and finds by what factor the waves in the
 * births grow in one life span; 0 if they vanish. `scale` multiplies k. */
im_status im_stable_wave_growth(const im_stable *solution, double scale, double *factor,
                                im_error *error);

#endif
