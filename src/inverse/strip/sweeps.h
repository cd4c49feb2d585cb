/* Successive approximation: sweep after sweep, plainly or with Anderson's acceleration. */
#ifndef IM_INVERSE_STRIP_SWEEPS_H
#define IM_INVERSE_STRIP_SWEEPS_H

#include "core/options/inversion.h"
#include "inverse/strip/iterates.h"

/* Sweeps from an iterate, which it replaces, until the change is within the tolerance. Under
 * --iteration auto it gives up, as IM_STALLED, as soon as the sweeps prove slow. */
im_status im_sweep(im_scheme *scheme, const im_inversion_options *options, double *iterate,
                   im_iterates *iterates, im_progress *progress, im_pool *pool, im_error *error);

#endif
