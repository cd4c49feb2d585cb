/* The meaning of a cell in a column of labels. Labels repeat, so their meanings are remembered. */
#ifndef IM_IO_TABLE_LAYOUT_CACHE_H
#define IM_IO_TABLE_LAYOUT_CACHE_H

#include "io/table/layout/columns.h"

typedef struct {
    const char *text;
    size_t column;
    im_facets facets; /* has_more: the label was not understood */
} im_label;

typedef struct {
    const im_table *table;
    size_t size;
    im_label *label;
} im_label_cache;

/* Allocates from the table's pool. */
im_label_cache im_label_cache_for(im_table *table);

/* The text must last as long as the cache. The result lasts until the next call. */
const im_facets *im_label_read(im_label_cache *cache, size_t column, const char *text);

#endif
