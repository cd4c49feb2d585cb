/* Age labels: "7", "0-4", "85 and over", "Y_LT1", "unter 1 Jahr", "Total". */
#ifndef IM_IO_TABLE_LABELS_AGE_H
#define IM_IO_TABLE_LABELS_AGE_H

#include "io/table/labels/words.h"

#include <stdint.h>

typedef enum {
    IM_AGE_NONE,
    IM_AGE_BOUND, /* a bare number: its neighbours tell how wide the group is */
    IM_AGE_RANGE,
    IM_AGE_OPEN,
    IM_AGE_OVER, /* "over 85": open, from 85 or from 86 */
    IM_AGE_REST, /* open, from wherever the other groups end */
    IM_AGE_TOTAL,
    IM_AGE_UNKNOWN,
    IM_AGE_CODE /* 999: the total or the unknown, as its size shows */
} im_age_kind;

typedef struct {
    uint8_t kind;
    uint8_t lower, upper; /* [lower, upper); only a range has an upper bound */
    bool guessed;         /* the label had words that are not known */
} im_age;

im_age im_age_parse(const char *text);
im_age im_age_of_words(im_words words);

/* A spreadsheet turns 1-4, 5-9 and 10-14 into dates: "04-Jan", "Oct-14", "2021-09-05". */
im_age im_age_of_date(const char *text);

static inline bool im_age_has_bounds(im_age age)
{
    return age.kind >= IM_AGE_BOUND && age.kind <= IM_AGE_REST;
}

#endif
