/* From one tab of a workbook to cells. */
#ifndef IM_IO_TABLE_CELLS_WORKSHEET_H
#define IM_IO_TABLE_CELLS_WORKSHEET_H

#include "io/table/cells/sheet.h"
#include "io/table/cells/workbook.h"

/* Dates become ISO text. A formula gives the value that was saved with it. */
im_status im_worksheet_read(im_workbook *book, const im_tab *tab, im_sheet *sheet, im_error *error);

#endif
