/* What the fit was given and what it chose, and where its answer rests on the prior. */
#ifndef IM_INVERSE_FIT_REMARKS_H
#define IM_INVERSE_FIT_REMARKS_H

#include "core/notes.h"
#include "inverse/fit/averaging.h"

void im_fit_add_remarks(im_notes *notes, const im_fit *fit, const im_evidence *evidence);

#endif
