/* One value for each age label: of one region, period, sex and measure. */
#ifndef IM_IO_TABLE_MEANING_SLICE_H
#define IM_IO_TABLE_MEANING_SLICE_H

#include "io/table/meaning/index.h"

/* Copies in the query's scratch pool, sorted by age. */
typedef struct {
    im_observation *item;
    size_t count;
} im_slice;

typedef struct {
    int sex;
    im_measure measure;
    int territory; /* the side of a change of territory to take: -1 or +1 */
} im_slice_key;

/* Where an age has several values, takes the category that --select names, or the total, or the sum
 * that --sum asks for. A row that is repeated counts once. Anything else is an error. */
im_status im_slice_take(const im_query *query, im_span span, im_slice_key key, im_slice *slice);

#endif
