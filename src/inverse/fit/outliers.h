/* Targets that no mortality explains, such as a count that has lost a digit. Left in, one of them
 * would pass for evidence that every group is badly counted. */
#ifndef IM_INVERSE_FIT_OUTLIERS_H
#define IM_INVERSE_FIT_OUTLIERS_H

#include "inverse/fit/projection.h"

/* Projects by the logits of a model table and fills `projection->set_aside`.
 * `keep_born` spares those born in the interval, for births that are themselves in doubt. */
void im_set_outliers_aside(im_projection *projection, const double *logits, bool keep_born);

#endif
