/* Each entry is its path and a zero byte, a byte for its type, a count, and that many doubles or
 * zero-terminated texts. */
#include "study/packing.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put_entry(FILE *out, const im_entry *entry)
{
    const uint64_t count = im_layout_length(&entry->layout);
    fwrite(entry->path, 1, strlen(entry->path) + 1, out);
    fputc(entry->type == IM_ENTRY_TEXTS, out);
    fwrite(&count, sizeof count, 1, out);
    if (entry->type != IM_ENTRY_TEXTS) {
        fwrite(entry->values, sizeof(double), count, out);
    }
    for (size_t i = 0; entry->type == IM_ENTRY_TEXTS && i < count; i++) {
        fwrite(entry->texts[i], 1, strlen(entry->texts[i]) + 1, out);
    }
}

void *im_pack(const im_record *record, size_t *size)
{
    char *bytes = NULL;
    FILE *out = open_memstream(&bytes, size);
    if (out == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < record->count; i++) {
        put_entry(out, &record->entries[i]);
    }
    const bool failed = ferror(out) != 0;
    if (fclose(out) != 0 || failed) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

typedef struct {
    const char *at, *end;
} cursor;

/* Both return NULL if the bytes run out. */
static const char *take(cursor *from, size_t count, size_t size)
{
    const char *taken = from->at;
    if (taken == NULL || count > (size_t)(from->end - taken) / size) {
        return from->at = NULL;
    }
    from->at += count * size;
    return taken;
}

static const char *take_text(cursor *from)
{
    return take(from, from->at != NULL ? strnlen(from->at, (size_t)(from->end - from->at)) + 1 : 1,
                1);
}

static void take_entry(cursor *from, im_record *record)
{
    const char *path = take_text(from);
    const char *head = take(from, 1 + sizeof(uint64_t), 1);
    if (head == NULL) {
        return;
    }
    uint64_t count = 0;
    memcpy(&count, head + 1, sizeof count);
    if (head[0] == 0) {
        const char *values = take(from, count, sizeof(double));
        double *kept = values != NULL
                           ? im_record_reserve(record, im_vector(count, NULL, NULL), "%s", path)
                           : NULL;
        if (kept != NULL) {
            memcpy(kept, values, count * sizeof(double));
        }
        return;
    }
    im_texts texts = {0};
    for (const char *text = NULL; count-- > 0 && (text = take_text(from)) != NULL;) {
        im_texts_add(&texts, &record->pool, text);
    }
    im_record_texts(record, &texts, "%s", path);
}

im_status im_unpack(const void *bytes, size_t size, im_record *record, im_error *error)
{
    cursor from = {bytes, (const char *)bytes + size};
    while (from.at != NULL && from.at < from.end) {
        take_entry(&from, record);
    }
    if (from.at == NULL) {
        return im_fail(error, IM_BAD_INPUT, "a task's outcome is cut short");
    }
    return record->pool.failed ? im_fail_memory(error) : IM_OK;
}
