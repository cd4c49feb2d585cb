#include "io/table/layout/names.h"

#include <stdlib.h>
#include <string.h>

/* FNV-1a, with the high bits mixed down. */
uint32_t im_text_hash(const char *text)
{
    uint32_t hash = 2166136261U;
    for (; *text != '\0'; text++) {
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    }
    return hash ^ hash >> 15;
}

const char *im_names_get(const im_names *names, uint32_t number)
{
    return number > 0 ? names->text.data + names->start[number] : "";
}

static uint32_t *slot_of(const im_names *names, const char *text)
{
    size_t at = im_text_hash(text) & (names->slots - 1);
    while (names->slot[at] != 0 && strcmp(im_names_get(names, names->slot[at]), text) != 0) {
        at = (at + 1) & (names->slots - 1);
    }
    return &names->slot[at];
}

uint32_t im_names_find(const im_names *names, const char *text)
{
    return names->slots > 0 ? *slot_of(names, text) : 0;
}

static bool grow(im_names *names)
{
    const size_t slots = names->slots > 0 ? 2 * names->slots : 64;
    uint32_t *start = realloc(names->start, (slots / 2 + 1) * sizeof *start);
    names->start = start != NULL ? start : names->start;
    uint32_t *slot = start != NULL ? calloc(slots, sizeof *slot) : NULL;
    if (slot == NULL) {
        return false;
    }
    free(names->slot);
    names->slot = slot;
    names->slots = slots;
    for (uint32_t number = 1; number <= names->count; number++) {
        *slot_of(names, im_names_get(names, number)) = number;
    }
    return true;
}

uint32_t im_names_add(im_names *names, const char *text)
{
    const uint32_t known = im_names_find(names, text);
    if (known != 0 || text[0] == '\0') {
        return known;
    }
    const size_t start = names->text.size;
    if ((names->count >= names->slots / 2 && !grow(names)) || start > INT32_MAX ||
        !im_bytes_append(&names->text, text, strlen(text) + 1)) {
        names->failed = true;
        return 0;
    }
    names->start[++names->count] = (uint32_t)start;
    *slot_of(names, text) = names->count;
    return names->count;
}

void im_names_free(im_names *names)
{
    im_bytes_free(&names->text);
    free(names->start);
    free(names->slot);
    *names = (im_names){0};
}
