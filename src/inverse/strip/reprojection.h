/* The census that an iterate leads to, by the forward model alone and on the census's grid or a
 * finer one. It tests a solution without the strips that found it. */
#ifndef IM_INVERSE_STRIP_REPROJECTION_H
#define IM_INVERSE_STRIP_REPROJECTION_H

#include "inverse/strip/scheme.h"

/* Whether memory allows steps that are `refine` times smaller. */
bool im_can_refine(const im_scheme *scheme, size_t refine);

/* Both are laid out as an iterate. The misfit is the log of the projected census over the given
 * one, and 0 where either is empty or not sought. The defect is what the misfit gains on steps that
 * are `refine` times shorter. For a `refine` of 0, it is inferred for the shortest steps from a run
 * on steps twice as long. */
im_status im_reproject(im_scheme *scheme, double *iterate, size_t refine, double *misfit,
                       double *defect, im_error *error);

/* The `refine` that shows the error of the census's own step: 2, or 0 if that costs much less. It
 * is 1 if neither can be run. */
size_t im_comparison_grid(const im_scheme *scheme);

/* Where births are given beside a mating model, they hide an error of k from the census. This gives
 * the log of the model's own births at T over the census at age 0, for the sex where it is least;
 * otherwise 0. */
im_status im_check_given_births(im_scheme *scheme, double *iterate, double *log_ratio,
                                im_error *error);

#endif
