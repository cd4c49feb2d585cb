#include "core/notes.h"

#include <string.h>

void im_texts_add(im_texts *texts, im_pool *pool, const char *text)
{
    const char *copy = im_pool_text(pool, text);
    const char **items = im_pool_extend(pool, texts->items, texts->count, sizeof *items);
    if (copy != NULL && items != NULL) {
        items[texts->count++] = copy;
        texts->items = items;
    }
}

void im_notes_add(im_notes *notes, im_note_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *line = im_pool_vformat(&notes->pool, format, arguments);
    va_end(arguments);
    if (line == NULL) {
        return;
    }
    im_text_make_printable(line);
    im_texts *lines = &notes->of_kind[kind];
    for (size_t i = 0; i < lines->count; i++) {
        if (strcmp(lines->items[i], line) == 0) {
            return;
        }
    }
    im_texts_add(lines, &notes->pool, line);
}

const char *im_notes_get(const im_notes *notes, im_note_kind kind, size_t index)
{
    const bool exists =
        (kind == IM_REMARK || kind == IM_WARNING) && index < notes->of_kind[kind].count;
    return exists ? notes->of_kind[kind].items[index] : NULL;
}

void im_notes_copy(im_notes *notes, const im_notes *from)
{
    for (im_note_kind kind = IM_REMARK; kind <= IM_WARNING; kind++) {
        for (size_t i = 0; i < from->of_kind[kind].count; i++) {
            im_notes_add(notes, kind, "%s", from->of_kind[kind].items[i]);
        }
    }
}
