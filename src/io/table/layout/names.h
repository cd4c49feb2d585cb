/* A set of texts, each known by a number. 0 is the empty text. Starts as {0}. */
#ifndef IM_IO_TABLE_LAYOUT_NAMES_H
#define IM_IO_TABLE_LAYOUT_NAMES_H

#include "io/table/cells/bytes.h"

#include <stdint.h>

typedef struct {
    im_bytes text;
    uint32_t count;  /* the numbers in use are 1 to count */
    uint32_t *start; /* of each text, by its number */
    uint32_t *slot;  /* a hash table of numbers, at most half full */
    size_t slots;
    bool failed; /* memory ran out, and a text was given the number 0 */
} im_names;

/* Texts are numbered in the order of their first appearance. */
uint32_t im_names_add(im_names *names, const char *text);

/* 0 if the text is not in the set. */
uint32_t im_names_find(const im_names *names, const char *text);

/* Valid until the next text is added. */
const char *im_names_get(const im_names *names, uint32_t number);

void im_names_free(im_names *names);
uint32_t im_text_hash(const char *text);

#endif
