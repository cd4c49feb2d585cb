/* Remarks and warnings, collected for the caller to show. Notes start as {0}. */
#ifndef IM_CORE_NOTES_H
#define IM_CORE_NOTES_H

#include "core/pool.h"

typedef struct {
    size_t count;
    const char **items;
} im_texts;

/* Appends a copy. On failure the pool is marked and the list is unchanged. */
void im_texts_add(im_texts *texts, im_pool *pool, const char *text);

typedef struct {
    im_pool pool; /* `failed` tells that a note was lost */
    im_texts of_kind[IM_WARNING + 1];
} im_notes;

/* Adds one line, unless the same line is there already. */
void im_notes_add(im_notes *notes, im_note_kind kind, const char *format, ...) IM_PRINTF(3, 4);
void im_notes_copy(im_notes *notes, const im_notes *from);

/* Of lines that differ only in their numbers, copies the first and says how many more there are. */
void im_notes_condense(im_notes *notes, const im_notes *from);

const char *im_notes_get(const im_notes *notes, im_note_kind kind, size_t index);

#endif
