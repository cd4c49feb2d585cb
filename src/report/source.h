/* What a report draws on: a result as its file would hold it, whether it was just computed or read
 * back. A file may have been edited, so whatever has the wrong type or shape counts as missing.
 * Paths are given as for printf. */
#ifndef IM_REPORT_SOURCE_H
#define IM_REPORT_SOURCE_H

#include "core/result.h"
#include "report/values.h"

typedef struct {
    const im_result *result;
    im_record input; /* the census of a result just computed; a stored one has it under "input/" */
} im_source;

/* Free `input.pool` afterwards. */
im_source im_source_of(const im_result *result);

/* A vector, or a scalar as a vector of one. */
im_values im_source_values(const im_source *source, const char *path, ...) IM_PRINTF(2, 3);

/* The first value; NaN if there is none. */
double im_source_number(const im_source *source, const char *path, ...) IM_PRINTF(2, 3);

/* A vector is a matrix of one row. */
typedef struct {
    size_t rows, columns;
    const double *at;
} im_rows;

im_rows im_source_rows(const im_source *source, const char *path, ...) IM_PRINTF(2, 3);

/* Empty past the last. */
im_values im_row(im_rows matrix, size_t row);

/* The index-th text at a path, or `fallback`. */
const char *im_source_text(const im_source *source, const char *path, size_t index,
                           const char *fallback);

bool im_source_says(const im_source *source, const char *path, const char *text);

/* Among the result's paths with a prefix, the one that follows `after` in the alphabet, or NULL.
 * A file does not keep the order in which they were added. */
const char *im_source_next(const im_source *source, const char *prefix, const char *after);

#endif
