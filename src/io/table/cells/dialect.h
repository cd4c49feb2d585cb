/* How a text file parts its cells. */
#ifndef IM_IO_TABLE_CELLS_DIALECT_H
#define IM_IO_TABLE_CELLS_DIALECT_H

#include <stddef.h>

typedef struct {
    char delimiter; /* ' ' for aligned columns */
    size_t gap;     /* in aligned columns, the spaces that it takes to part two cells */
    size_t skip;    /* the length of a first line such as "sep=;" */
} im_dialect;

im_dialect im_dialect_detect(const char *text);

/* The length of the cell that starts here, up to its delimiter or the end of the line. */
size_t im_dialect_cell_length(im_dialect dialect, const char *cell);

#endif
