/* Where the tables of a sheet lie: each has titles, a header, and a body that runs to the next. */
#ifndef IM_IO_TABLE_LAYOUT_FRAME_H
#define IM_IO_TABLE_LAYOUT_FRAME_H

#include "io/table/cells/sheet.h"

enum { IM_MOST_HEADER_ROWS = 6 };

/* Rows of the sheet. */
typedef struct {
    size_t header, body; /* the header is [header, body) */
    size_t first, last;  /* the first and last rows of the body that hold values */
    size_t end;          /* of the body, with its footers */
    size_t width;
    size_t shift; /* the header lacks this many cells at its start, as over R's row names */
} im_frame;

/* Finds the first table that starts at or after a row. If `bare`, it need not have a header. */
bool im_frame_find(const im_sheet *sheet, size_t from, bool bare, im_frame *frame);

#endif
