/* Numbers as tables write them: "1 234,5", "1,234.5", "82.9e", "12*", ":". */
#ifndef IM_IO_TABLE_LABELS_NUMBER_H
#define IM_IO_TABLE_LABELS_NUMBER_H

#include <stddef.h>

typedef enum {
    IM_VALUE_NUMBER,
    IM_VALUE_NIL,     /* a dash: no one, in a table of counts */
    IM_VALUE_MISSING, /* a mark such as "..", ":" or "NA" */
    IM_VALUE_EMPTY,
    IM_VALUE_TEXT
} im_value_kind;

/* `decimal` is '.' or ','; the other one may group digits. The value is NaN unless a number. */
im_value_kind im_value_parse(const char *text, char decimal, double *value);

/* What the cell is under whichever decimal mark suits it. */
im_value_kind im_value_classify(const char *text);

/* What the numbers of a table tell of its decimal mark. Starts as {0}. */
typedef struct {
    size_t point, comma; /* numbers that can be read only with that mark */
    size_t doubtful;     /* numbers such as 1,234 that can be read with either */
    char doubtful_mark;  /* the mark in the first of those */
    size_t small, large; /* unmarked numbers from 1 to 999, and from 10000 up */
} im_decimal_evidence;

void im_decimal_weigh(im_decimal_evidence *evidence, const char *text);

/* '.' or ',', or '\0' if the numbers do not settle it. */
char im_decimal_mark(const im_decimal_evidence *evidence);

#endif
