/* The labels of one row: its own, those carried down from above, and those of its section. */
#ifndef IM_IO_TABLE_LAYOUT_ROW_H
#define IM_IO_TABLE_LAYOUT_ROW_H

#include "io/table/layout/cache.h"

typedef struct {
    im_table *table;
    im_label_cache cache;
    const char **cells;
    const char **above; /* the last label in each column */
    im_facets section;
    const char *section_name;  /* a heading that says more than the facets hold; "" if none */
    bool sections_have_totals; /* their headings are rows of the table, as in "Males  1234" */
    im_bytes scratch;
} im_row_reader;

/* False if memory runs out. Free the reader's scratch afterwards. */
bool im_row_reader_init(im_row_reader *reader, im_table *table);

/* Loads the cells of a row, and tells whether it is one of data. If not, it may open a section. */
bool im_row_load(im_row_reader *reader, size_t row);

/* What the labels other than age say. Returns a column whose label is not understood, or else
 * IM_NO_COLUMN. */
size_t im_row_facets(im_row_reader *reader, im_facets *facets);

/* What a column of ages says, which may be a sex or a year too. */
im_facets im_row_age(im_row_reader *reader, size_t column);

/* As dataset.h describes them. Each lasts until the next call; NULL if memory runs out. */
const char *im_row_region(im_row_reader *reader);
const char *im_row_categories(im_row_reader *reader, const char *of_column);

#endif
