/* From delimited or aligned text to cells. */
#ifndef IM_IO_TABLE_CELLS_DELIMITED_H
#define IM_IO_TABLE_CELLS_DELIMITED_H

#include "io/table/cells/sheet.h"

/* Takes over decoded text and turns it into the sheet's cells in place, so that a large file is
 * held once. */
im_status im_delimited_split(im_bytes *text, im_sheet *sheet, im_error *error);

#endif
