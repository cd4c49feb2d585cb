/* A sheet: rows of text cells, from a text file or from one tab of a workbook.
 * Cells are trimmed. Empty rows, and empty cells at the end of a row, are left out. */
#ifndef IM_IO_TABLE_CELLS_SHEET_H
#define IM_IO_TABLE_CELLS_SHEET_H

#include "io/table/cells/bytes.h"

#include <stdint.h>
#include <string.h>

typedef struct {
    uint32_t start; /* of its first cell in the sheet's text */
    uint32_t cells;
    uint32_t line;
} im_row;

/* Starts as {0}, with a place. */
typedef struct {
    const char *place; /* for messages: "pop.csv" or "pop.xlsx[Sheet1]" */
    const char *name;  /* of the tab; NULL for a text file */
    char delimiter;    /* ' ' for aligned columns; '\0' in a workbook */
    im_bytes text;     /* every cell in turn, each ending in a NUL */
    im_bytes index;    /* an im_row for each row */
    size_t rows, width;
    im_row open;   /* the row being added */
    size_t blanks; /* empty cells held back at its end */
} im_sheet;

im_status im_sheet_add_cell(im_sheet *sheet, const char *text, size_t length, size_t line,
                            im_error *error);
im_status im_sheet_end_row(im_sheet *sheet, im_error *error);
void im_sheet_free(im_sheet *sheet);

im_row im_sheet_row(const im_sheet *sheet, size_t row);

/* A walk along a row: `for (im_cell c = im_first_cell(...); c.text != NULL; im_next_cell(&c))`. */
typedef struct {
    const char *text;
    size_t column, count;
} im_cell;

im_cell im_first_cell(const im_sheet *sheet, size_t row);
void im_next_cell(im_cell *cell);

/* The first `width` cells of a row, with "" for those that it lacks. */
void im_sheet_cells(const im_sheet *sheet, size_t row, const char **cells, size_t width);

/* The number of cells of a row that are not empty. */
size_t im_sheet_filled(const im_sheet *sheet, size_t row);

/* Called for each sheet of a file, which lasts until the call returns. */
typedef im_status (*im_sheet_visitor)(const im_sheet *sheet, void *context, im_error *error);

#endif
