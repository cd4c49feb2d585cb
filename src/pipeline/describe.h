/* Saying what a census holds. */
#ifndef IM_PIPELINE_DESCRIBE_H
#define IM_PIPELINE_DESCRIBE_H

#include "core/census.h"

/* Adds remarks, for a census that did not come from tables: their reader writes its own. */
void im_census_describe(im_census *census);

#endif
