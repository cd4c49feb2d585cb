#include "io/hdf5/stacked.h"

#include <stdio.h>

const size_t *im_stacked_read(im_h5_reader *reader, const char *group, size_t rows,
                              size_t intervals)
{
    if (intervals == 0) {
        return im_pool_copy(reader->pool, (const size_t[]){0, rows}, 2, sizeof(size_t));
    }
    char name[128];
    snprintf(name, sizeof name, "%s/interval", group);
    const double *interval = im_h5_numbers(reader, name, im_vector(rows, NULL, NULL));
    size_t *start = im_pool_alloc(reader->pool, intervals + 1, sizeof *start);
    if (!im_h5_ok(reader)) {
        return NULL;
    }
    size_t row = 0;
    for (size_t k = 0; k < intervals; k++) {
        while (row < rows && interval[row] == (double)k) {
            row++;
        }
        start[k + 1] = row;
    }
    if (row < rows) {
        im_h5_fail(reader, name, "[%zu] is %g, but the intervals must run in order from 0 to %zu",
                   row, interval[row], intervals - 1);
        return NULL;
    }
    return start;
}
