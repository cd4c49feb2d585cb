/* Estimates with their 95% intervals: read from a result, and set out as text or as a series. */
#ifndef IM_REPORT_ESTIMATES_H
#define IM_REPORT_ESTIMATES_H

#include "report/page.h"

/* The figures under "summary/". */
typedef struct {
    const char *key, *name;
    int decimals;
    double most; /* that it can be */
} im_headline;

enum { IM_E0, IM_E65, IM_5Q0, IM_45Q15, IM_HEADLINE_COUNT };
extern const im_headline IM_HEADLINES[IM_HEADLINE_COUNT];

/* NaN for what is unknown. */
typedef struct {
    double value, lower, upper;
    bool is_signed; /* a dash between its ends could be taken for a minus */
} im_triple;

#define IM_UNKNOWN_TRIPLE ((im_triple){NAN, NAN, NAN, false})

typedef struct {
    im_values value, lower, upper;
    bool is_signed;
} im_triples;

/* From three numbers in that order. A value outside [least, most] is unknown, and so is an interval
 * that leaves that range or whose ends are reversed. */
im_triple im_triple_of(im_values triple, double least, double most);

/* The same for each row, times a factor. Empty if no value is known. */
im_triples im_triples_of(im_page *page, im_rows triples, double least, double most, double factor);

im_triple im_triple_at(im_triples estimates, size_t index);

/* A headline figure in each interval. The group is "summary", or one within it. */
im_triples im_headline_by_interval(im_page *page, const char *group, int sex,
                                   const im_headline *figure);

im_series im_error_bars(const char *colour, const char *label, im_values x, im_triples estimates);

/* As im_page_fixed, with a true minus sign, and with `plus` before what is above zero. */
const char *im_page_signed(im_page *page, double value, int decimals, const char *plus);

/* "1.2–3.4", and "2.3 (1.2–3.4)" or "2.3 (−1.2 to 3.4)". */
const char *im_page_range(im_page *page, double lower, double upper, int decimals);
const char *im_page_estimate(im_page *page, im_triple estimate, int decimals);

typedef struct {
    const char *heading;
    im_triples estimates;
    int decimals;
} im_triple_column;

/* A table with a row for each interval. Columns without values are left out. */
void im_put_interval_table(im_page *page, const char *caption, const im_triple_column *columns,
                           size_t count);

#endif
