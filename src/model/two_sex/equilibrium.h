/* The equilibrium of the two-sex model: Busoni & Palczewski (2000), section 3. Under harmonic
 * mating it is a stable population that grows exponentially, and under bilinear mating a stationary
 * one. */
#ifndef IM_MODEL_TWO_SEX_EQUILIBRIUM_H
#define IM_MODEL_TWO_SEX_EQUILIBRIUM_H

#include "core/densities.h"
#include "core/result.h"

/* Both take the problem's model with k multiplied by `strength`. */

im_status im_two_sex_equilibrium(const im_densities *problem, double *const cumulative[IM_SEXES],
                                 double strength, im_result *result, im_error *error);

/* Makes the equilibrium the problem's history, or leaves that NULL if there is none. */
im_status im_two_sex_start_at_equilibrium(im_densities *problem, double *const cumulative[IM_SEXES],
                                          double strength, im_pool *pool, im_error *error);

#endif
