/* What the fit has to say about the censuses themselves, in a demographer's words. */
#ifndef IM_INVERSE_FIT_FINDINGS_H
#define IM_INVERSE_FIT_FINDINGS_H

#include "core/notes.h"
#include "inverse/fit/posterior.h"

/* The projection must be that of the posterior's hazard. */
void im_fit_add_findings(im_notes *notes, const im_counts *counts, const im_fit_options *options,
                         const im_projection *projection, const im_posterior *posterior);

#endif
