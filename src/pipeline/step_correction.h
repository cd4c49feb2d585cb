/* The error that the step leaves in a companion model's projection, by Richardson's extrapolation.
 *
 * The models are of second order. An error in their births passes into the hazard by its slope, and
 * so is large beside a low hazard. */
#ifndef IM_PIPELINE_STEP_CORRECTION_H
#define IM_PIPELINE_STEP_CORRECTION_H

#include "core/densities.h"
#include "core/pool.h"

/* The arrays are by line of newborn and age at T, of the logarithm of the projected census. */
typedef struct {
    double *correction; /* what a run on the census's step lacks */
    double *remainder;  /* an estimate of what it then still lacks */
    double *halved;     /* the run on half the step */
    size_t refine;      /* of the finest run */
} im_step_correction;

/* Runs the laws at one iterate on ever finer steps, while that is needed and can be afforded. It
 * overwrites the births and the excess of `series`. `found` is set once a finer run has succeeded.
 */
im_status im_find_step_correction(double *const cumulative[IM_SEXES], const im_densities *series,
                                  im_pool *pool, im_step_correction *found, im_error *error);

/* A finer run needs the initial state between the census's nodes, and no refinement shows the error
 * of that. This adds to the remainder what an interpolation of lower order changes. The iterate
 * must be that at which the correction was found. */
im_status im_add_interpolation_error(double *const cumulative[IM_SEXES], const im_densities *series,
                                     im_pool *pool, const im_step_correction *found,
                                     im_error *error);

/* Adds one of those arrays to the projection, as a negative loss. */
void im_apply_step_correction(const double *change, const im_densities *series);

#endif
