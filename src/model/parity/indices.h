/* The indices of birth analysis: Chan & Guo (1991), eqs. (12) to (15) and (20). */
#ifndef IM_MODEL_PARITY_INDICES_H
#define IM_MODEL_PARITY_INDICES_H

#include "model/parity/parity.h"

/* Records those of the present cohorts, under the rates at the census, in "state/indices". */
void im_parity_record_indices(im_parity *model, im_record *record, im_notes *notes);

#endif
