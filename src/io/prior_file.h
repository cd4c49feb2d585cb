/* Prior files. docs/prior.md gives their format. */
#ifndef IM_IO_PRIOR_FILE_H
#define IM_IO_PRIOR_FILE_H

#include "inverse/fit/prior.h"

/* `choice` is NULL for the built-in prior, the name of one of its candidates, or a path. Free the
 * prior's pool whatever the outcome. */
im_status im_prior_load(im_prior *prior, const char *choice, im_error *error);

#endif
