/* Dates and periods: "2010", "2010.5", "31.12.2014", "1 July 2010", "2008K1", "1950-1955". */
#ifndef IM_IO_TABLE_LABELS_PERIOD_H
#define IM_IO_TABLE_LABELS_PERIOD_H

#include "io/table/labels/words.h"

#include <stdint.h>

/* What a date such as 01/02/2010 shows of the order of its parts. */
typedef enum {
    IM_ORDER_PLAIN,
    IM_ORDER_DAY_FIRST,
    IM_ORDER_MONTH_FIRST,
    IM_ORDER_DOUBTFUL
} im_order;

/* As written. A part that was not given is 0. */
typedef struct {
    uint32_t fraction; /* of a decimal year, in billionths */
    int16_t year, last_year;
    uint8_t quarter, month, day;
    int8_t territory; /* -1 for "1973-", before a change of territory; +1 for "1973+", after it */
    uint8_t order;    /* a doubtful date is held day first */
    bool implied;     /* the day or fraction is the table's usual one, not this label's */
} im_period;

/* Reads a whole label; `rest`, if not NULL, gets the words that were not part of the date. */
bool im_period_parse(const char *text, im_period *period, im_words *rest);

/* Reads a spreadsheet's count of days, of five digits: 36526 is 1 January 2000. */
bool im_period_of_serial(const char *text, im_period *period);

/* Each removes what it finds from the words: a period with a year, or else a time of the year
 * such as "31 December", "March" or "mid-year". */
bool im_period_take(im_words *words, im_period *period);
bool im_period_take_day(im_words *words, im_period *period);

/* Fills in the year, or the time of the year, from another period if this one lacks it. */
void im_period_complete(im_period *period, const im_period *other);

bool im_period_is_whole_years(const im_period *period);
bool im_period_is_possible(const im_period *period);
void im_period_set_fraction(im_period *period, double fraction);

/* In decimal years. A day stands for its start, but 31 December for the end of the year.
 * The end of "2001-2005" is 2006. */
double im_period_start(const im_period *period);
double im_period_end(const im_period *period);

int im_period_compare(const im_period *a, const im_period *b);

typedef struct {
    char text[32];
} im_period_text;
im_period_text im_period_format(const im_period *period);

#endif
