/* What the reader of tables refuses to go beyond. docs/loading-data.md repeats these. */
#ifndef IM_IO_TABLE_CAPACITY_H
#define IM_IO_TABLE_CAPACITY_H

enum {
    IM_MEGABYTE = 1000 * 1000,
    IM_MOST_TABLE_BYTES = 500 * IM_MEGABYTE, /* a file, or the unpacked parts of a workbook */
    IM_MOST_TEXT_BYTES = 10 * IM_MEGABYTE,   /* a file that is not a table */
    IM_MOST_ROWS = 20 * 1000 * 1000,
    IM_MOST_COLUMNS = 16384,
    IM_MOST_SHEETS = 1000,
    IM_MOST_TABLES = 10000,     /* in one file */
    IM_MOST_TITLE_ROWS = 10000, /* above a table */
    IM_MOST_CELL_BYTES = 100 * 1000,
    IM_MOST_TABLE_VALUES = 20 * 1000 * 1000, /* kept from the files of one option */
    IM_MOST_FILES = 1000,
    IM_OLDEST_LABEL = 150 /* an age; bounds of groups are held in a byte */
};

#endif
