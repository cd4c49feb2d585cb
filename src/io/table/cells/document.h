/* The first stage of reading a table: from a file's bytes to sheets of cells. */
#ifndef IM_IO_TABLE_CELLS_DOCUMENT_H
#define IM_IO_TABLE_CELLS_DOCUMENT_H

#include "io/table/cells/sheet.h"

/* Visits the one sheet of a text file, or the visible sheets of a workbook in turn. `wanted`, if
 * not NULL, is the name or the number of the only sheet to visit in a workbook of several. */
im_status im_document_read(const char *path, const char *wanted, im_sheet_visitor visit,
                           void *context, im_error *error);

#endif
