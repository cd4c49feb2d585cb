/* What the sheets of an .xlsx workbook share: their list, the strings and the styles (ECMA-376). */
#ifndef IM_IO_TABLE_CELLS_WORKBOOK_H
#define IM_IO_TABLE_CELLS_WORKBOOK_H

#include "core/pool.h"
#include "io/table/cells/archive.h"

typedef struct {
    const char *name, *relation;
    const char *part; /* NULL for a chart */
    bool hidden;
} im_tab;

typedef struct {
    im_pool pool;
    im_archive archive;
    size_t tabs;
    im_tab *tab;
    bool from_1904;        /* the epoch of its dates */
    im_bytes strings;      /* each ends in a NUL */
    im_bytes string_start; /* a uint32_t for each */
    im_bytes is_date;      /* a byte for each style */
} im_workbook;

/* The workbook starts as {0} and borrows the bytes. Close it whatever the outcome. */
im_status im_workbook_open(im_workbook *book, const im_bytes *bytes, const char *label,
                           im_error *error);
void im_workbook_close(im_workbook *book);

/* NULL if there is no such string. */
const char *im_workbook_string(const im_workbook *book, size_t index);
bool im_workbook_style_is_date(const im_workbook *book, size_t style);

#endif
