#include "io/table/cells/bytes.h"

#include "io/table/capacity.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CHUNK = 1 << 16 };

bool im_bytes_reserve(im_bytes *bytes, size_t size)
{
    if (size < bytes->capacity) {
        return true;
    }
    const size_t grown = bytes->capacity + bytes->capacity / 2;
    const size_t capacity = (size > grown ? size : grown) + 16;
    char *data = realloc(bytes->data, capacity);
    if (data == NULL) {
        return false;
    }
    bytes->data = data;
    bytes->capacity = capacity;
    return true;
}

bool im_bytes_append(im_bytes *bytes, const void *data, size_t size)
{
    if (!im_bytes_reserve(bytes, bytes->size + size)) {
        return false;
    }
    if (size > 0) {
        memmove(bytes->data + bytes->size, data, size);
    }
    bytes->size += size;
    return true;
}

bool im_bytes_start_with(const im_bytes *bytes, const char *prefix)
{
    const size_t length = strlen(prefix);
    return bytes->size >= length && memcmp(bytes->data, prefix, length) == 0;
}

void im_bytes_free(im_bytes *bytes)
{
    free(bytes->data);
    *bytes = (im_bytes){0};
}

const char *im_path_label(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static im_status refuse_size(const char *label, size_t limit, im_error *error)
{
    return im_fail(error, IM_BAD_INPUT, "%s: the file is larger than the limit of %zu MB", label,
                   limit / IM_MEGABYTE);
}

static im_status load_stream(FILE *file, const char *label, size_t limit, im_bytes *bytes,
                             im_error *error)
{
    struct stat about;
    const bool sized = fstat(fileno(file), &about) == 0 && S_ISREG(about.st_mode);
    const size_t expected = sized ? (size_t)about.st_size : 0;
    if (expected > limit) {
        return refuse_size(label, limit, error);
    }
    size_t got = CHUNK;
    while (got == CHUNK) {
        if (!im_bytes_reserve(bytes, (bytes->size > expected ? bytes->size : expected) + CHUNK)) {
            return im_fail_memory(error);
        }
        got = fread(bytes->data + bytes->size, 1, CHUNK, file);
        bytes->size += got;
        if (bytes->size > limit) {
            return refuse_size(label, limit, error);
        }
    }
    if (ferror(file)) {
        return im_fail(error, IM_IO_ERROR, "%s: cannot read: %s", label, strerror(errno));
    }
    bytes->data[bytes->size] = '\0';
    return IM_OK;
}

im_status im_bytes_load(const char *path, size_t limit, im_bytes *bytes, im_error *error)
{
    if (strcmp(path, "-") == 0) {
        return load_stream(stdin, im_path_label(path), limit, bytes, error);
    }
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return im_fail(error, IM_IO_ERROR, "%s: cannot open: %s", path, strerror(errno));
    }
    const im_status status = load_stream(file, path, limit, bytes, error);
    fclose(file);
    return status;
}
