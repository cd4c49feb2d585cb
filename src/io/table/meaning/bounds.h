/* The bounds of age groups whose labels leave them to the other groups. */
#ifndef IM_IO_TABLE_MEANING_BOUNDS_H
#define IM_IO_TABLE_MEANING_BOUNDS_H

#include "io/table/meaning/slice.h"

/* Leaves every group of the slice either IM_AGE_RANGE or IM_AGE_OPEN. */
void im_slice_settle_bounds(const im_query *query, im_slice *slice);

#endif
