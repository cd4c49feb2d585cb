/* The choice, among groups that may overlap, of the finest that count everyone once. */
#ifndef IM_IO_TABLE_MEANING_TILING_H
#define IM_IO_TABLE_MEANING_TILING_H

#include "io/table/meaning/slice.h"

enum { IM_NO_END = IM_OLDEST_LABEL + 2, IM_TILING_AGES };

typedef struct {
    int first, end; /* of the ages to cover; the end is 0 if no group has a value */
    const im_observation
        *from[IM_TILING_AGES]; /* the chosen group that starts at each age, or NULL */
} im_tiling;

/* The slice's bounds must be settled. It is sorted again, by where its groups start and end. */
im_tiling im_tiling_find(im_slice *slice);

/* Where a group ends: for an open one, IM_NO_END and INFINITY. */
int im_group_end(const im_observation *item);
double im_group_upper(const im_observation *item);

/* Whether it has bounds and a value. */
bool im_group_is_usable(const im_observation *item);

/* Whether it is one year wide; false for NULL. */
bool im_group_is_single(const im_observation *item);

typedef struct {
    char text[16];
} im_group_text;

/* "7", "5-9" or "85+" */
im_group_text im_group_label(const im_observation *item);

#endif
