/* The census that an iterate leads to, by the forward model alone and on the census's grid or a
 * finer one. It tests a solution without the strips that found it. */
#ifndef IM_INVERSE_STRIP_REPROJECTION_H
#define IM_INVERSE_STRIP_REPROJECTION_H

#include "inverse/strip/scheme.h"

/* Whether memory allows steps that are `refine` times smaller. */
bool im_can_refine(const im_scheme *scheme, size_t refine);

/* Fills the log of the projected census over the given one, laid out as an iterate. It is 0 where
 * either is empty, and in the rows that are not sought. */
im_status im_reproject(im_scheme *scheme, double *iterate, size_t refine, double *misfit,
                       im_error *error);

#endif
