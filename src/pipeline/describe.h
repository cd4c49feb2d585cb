/* Saying what a census holds. */
#ifndef IM_PIPELINE_DESCRIBE_H
#define IM_PIPELINE_DESCRIBE_H

#include "core/census.h"

/* Adds remarks, for a series or a census file. The reader of tables describes a pair itself. */
void im_census_describe(im_census *census);

#endif
