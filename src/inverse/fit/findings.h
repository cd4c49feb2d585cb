/* What is wrong with the censuses and the evidence, by its likeliest cause. A flaw that may move
 * the estimate is a warning, and a slight one a remark. There is at most one note of each kind. In
 * a series it describes the worst interval, and names the others. */
#ifndef IM_INVERSE_FIT_FINDINGS_H
#define IM_INVERSE_FIT_FINDINGS_H

#include "core/notes.h"
#include "inverse/fit/averaging.h"

void im_fit_add_findings(im_notes *notes, const im_fit *fit);

#endif
