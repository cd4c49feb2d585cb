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

static bool differ_only_in_numbers(const char *one, const char *other)
{
    static const char NUMERALS[] = "0123456789.+-";
    for (;; one++, other++) {
        one += strspn(one, NUMERALS);
        other += strspn(other, NUMERALS);
        if (*one != *other || *one == '\0') {
            return *one == *other;
        }
    }
}

static bool is_first_of_its_form(const im_texts *lines, size_t index)
{
    size_t first = 0;
    while (!differ_only_in_numbers(lines->items[first], lines->items[index])) {
        first++;
    }
    return first == index;
}

static size_t count_alike(const im_texts *lines, const char *line)
{
    size_t count = 0;
    for (size_t i = 0; i < lines->count; i++) {
        count += differ_only_in_numbers(lines->items[i], line);
    }
    return count;
}

void im_notes_condense(im_notes *notes, const im_notes *from)
{
    for (im_note_kind kind = IM_REMARK; kind <= IM_WARNING; kind++) {
        const im_texts *lines = &from->of_kind[kind];
        for (size_t i = 0; i < lines->count; i++) {
            if (!is_first_of_its_form(lines, i)) {
                continue;
            }
            const size_t more = count_alike(lines, lines->items[i]) - 1;
            if (more > 0) {
                im_notes_add(notes, kind, "%s (and %zu more like it)", lines->items[i], more);
            } else {
                im_notes_add(notes, kind, "%s", lines->items[i]);
            }
        }
    }
    notes->pool.failed |= from->pool.failed;
}
