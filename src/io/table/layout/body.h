/* From the rows of a table, whose columns have their roles, to observations. */
#ifndef IM_IO_TABLE_LAYOUT_BODY_H
#define IM_IO_TABLE_LAYOUT_BODY_H

#include "io/table/layout/columns.h"

/* What holds for every value of the table that says nothing else. */
typedef struct {
    im_facets facets; /* the year, the sex and the scale */
    im_period day;
    double forced_scale; /* from the options; 0 if none */
    char decimal;
    uint32_t source;
} im_defaults;

/* What the tables of one file show of the order of days and months. */
typedef struct {
    bool seen[IM_ORDER_DOUBTFUL + 1];
} im_order_evidence;

/* Adds the observations of the regions that the dataset's request keeps. */
im_status im_table_read_body(im_table *table, const im_defaults *defaults, im_dataset *dataset,
                             im_order_evidence *orders, im_error *error);

#endif
