/* A list of alternatives for a message, cut short when it grows long. Starts as {0}. */
#ifndef IM_IO_TABLE_CHOICES_H
#define IM_IO_TABLE_CHOICES_H

#include <stddef.h>

typedef struct {
    char text[400]; /* "a", "b", ..., "z" */
    size_t length;  /* of the part before the ellipsis */
    size_t count;
} im_choices;

/* A choice that is shown already is not added again. */
void im_choices_add(im_choices *choices, const char *choice);

#endif
