/* The critical fertilities: Chan & Guo (1991), Theorem 4 and Figure 1. */
#ifndef IM_MODEL_PARITY_CRITICAL_H
#define IM_MODEL_PARITY_CRITICAL_H

#include "model/parity/parity.h"

/* Records them under "critical", for the rates at the census. It replaces the cohorts. */
void im_parity_report_critical(im_parity *model, im_result *result);

#endif
