/* The states of a companion model, as a file shows them. */
#ifndef IM_MODEL_TABULATE_H
#define IM_MODEL_TABULATE_H

#include "core/record.h"
#include "model/renewal.h"

/* Records "state/age" and, for each state, "state/NAME/density"; where the state keeps them, also
 * "by_duration" and "by_father", on classes wide enough to keep the tables small. All numbers of
 * people are multiplied by `scale`. Warns if the step was too long for them to be accurate. */
void im_tabulate_states(const im_renewal *run, double scale, im_record *record, im_notes *notes);

#endif
