/* What a table leaves to its titles, to its publisher's habits, or to the options. */
#ifndef IM_IO_TABLE_LAYOUT_DEFAULTS_H
#define IM_IO_TABLE_LAYOUT_DEFAULTS_H

#include "io/table/layout/body.h"
#include "io/table/layout/context.h"

im_status im_defaults_find(const im_table *table, const im_context *context, im_notes *notes,
                           im_defaults *defaults, im_error *error);

/* What values are, if their labels do not say; `stated` has a bit for each measure that other
 * values of the table have. Fails if the titles show that they are not what is wanted, or if
 * nothing tells which rates they are. */
im_status im_defaults_measure(const im_table *table, const im_context *context, unsigned stated,
                              im_measure *measure, im_error *error);

#endif
