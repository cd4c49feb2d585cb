/* A table that holds numbers, under an optional row of names. */
#ifndef IM_IO_TABLE_NUMBERS_H
#define IM_IO_TABLE_NUMBERS_H

#include "core/pool.h"

typedef struct {
    size_t rows, columns;
    const char **names; /* NULL without a header */
    double *values;     /* row-major */
    size_t *lines;      /* of each row in the file */
} im_number_table;

/* Titles above the header, notes below the last row and lines that start with '#' are passed
 * over, as is a later column without any number. Every other cell must be a finite number. A
 * workbook gives its first sheet. */
im_status im_number_table_read(const char *path, im_pool *pool, im_number_table *table,
                               im_error *error);

#endif
