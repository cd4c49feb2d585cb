/* A run of bytes that can grow, and the bytes of a file. */
#ifndef IM_IO_TABLE_CELLS_BYTES_H
#define IM_IO_TABLE_CELLS_BYTES_H

#include "core/error.h"

/* Starts as {0}. Once it has data, there is room for a NUL after them. */
typedef struct {
    char *data;
    size_t size, capacity;
} im_bytes;

/* Both return false when memory runs out. What is appended may lie in the unused capacity. */
bool im_bytes_reserve(im_bytes *bytes, size_t size);
bool im_bytes_append(im_bytes *bytes, const void *data, size_t size);

bool im_bytes_start_with(const im_bytes *bytes, const char *prefix);
void im_bytes_free(im_bytes *bytes);

/* Reads a file, or standard input for "-", of at most `limit` bytes. The caller frees the bytes
 * whatever the outcome. */
im_status im_bytes_load(const char *path, size_t limit, im_bytes *bytes, im_error *error);

/* What to call the file in a message. */
const char *im_path_label(const char *path);

#endif
