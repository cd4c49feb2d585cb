#include "report/source.h"

#include "io/hdf5/census_file.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_PATH = 256 };

im_source im_source_of(const im_result *result)
{
    im_source source = {.result = result};
    if (result->census != NULL) {
        im_census_record_as_input(result->census, &source.input);
    }
    return source;
}

static const im_entry *find(const im_source *source, const char *path)
{
    static const char INPUT[] = "input";
    const im_entry *entry = im_record_find(&source->result->record, "%s", path);
    if (entry != NULL || strncmp(path, INPUT, strlen(INPUT)) != 0) {
        return entry;
    }
    const char *inner = path + strlen(INPUT);
    return im_record_find(&source->input, "%s", inner[0] == '/' ? inner + 1 : inner);
}

IM_PRINTF(2, 0)
static im_rows find_rows(const im_source *source, const char *format, va_list arguments)
{
    char path[LONGEST_PATH];
    vsnprintf(path, sizeof path, format, arguments);
    const im_entry *entry = find(source, path);
    if (entry == NULL || entry->type == IM_ENTRY_TEXTS || im_layout_length(&entry->layout) == 0) {
        return (im_rows){0};
    }
    const size_t rows = entry->layout.rank == 2 ? entry->layout.shape[0] : 1;
    return (im_rows){rows, im_layout_length(&entry->layout) / rows, entry->values};
}

im_rows im_source_rows(const im_source *source, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const im_rows matrix = find_rows(source, path, arguments);
    va_end(arguments);
    return matrix;
}

im_values im_row(im_rows matrix, size_t row)
{
    return row < matrix.rows ? (im_values){matrix.columns, matrix.at + row * matrix.columns}
                             : (im_values){0};
}

im_values im_source_values(const im_source *source, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const im_rows matrix = find_rows(source, path, arguments);
    va_end(arguments);
    return matrix.rows == 1 ? im_row(matrix, 0) : (im_values){0};
}

double im_source_number(const im_source *source, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const im_rows matrix = find_rows(source, path, arguments);
    va_end(arguments);
    return im_value(im_row(matrix, 0), 0);
}

const char *im_source_text(const im_source *source, const char *path, size_t index,
                           const char *fallback)
{
    const im_entry *entry = find(source, path);
    const bool found =
        entry != NULL && entry->type == IM_ENTRY_TEXTS && index < im_layout_length(&entry->layout);
    return found ? entry->texts[index] : fallback;
}

bool im_source_says(const im_source *source, const char *path, const char *text)
{
    return strcmp(im_source_text(source, path, 0, ""), text) == 0;
}

const char *im_source_next(const im_source *source, const char *prefix, const char *after)
{
    const im_record *record = &source->result->record;
    const char *next = NULL;
    for (size_t i = 0; i < record->count; i++) {
        const char *path = record->entries[i].path;
        if (strncmp(path, prefix, strlen(prefix)) == 0 && strcmp(path, after) > 0 &&
            (next == NULL || strcmp(path, next) < 0)) {
            next = path;
        }
    }
    return next;
}
