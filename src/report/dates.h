/* The dates of a fit's censuses, and the arrays that have a row for each interval between them.
 * A pair has one interval. */
#ifndef IM_REPORT_DATES_H
#define IM_REPORT_DATES_H

#include "report/page.h"

/* Beyond these numbers of intervals, a table with a row for each, or a section with figures for
 * each, is folded. */
enum { IM_MOST_UNFOLDED_ROWS = 15, IM_MOST_UNFOLDED_FIGURES = 6 };

/* Each is empty, or 0, unless the values rise and are plausible. */
im_values im_dates(const im_page *page);
size_t im_interval_count(const im_page *page);
im_values im_series_ages(const im_page *page);

im_values im_interval_middles(im_page *page);

/* Empty unless it has a row for each interval, and that many columns. */
im_rows im_by_interval(const im_page *page, size_t columns, const char *path);

/* "1984" and "1984–2000"; with decimals if two censuses fall in one year. */
const char *im_date_label(im_page *page, size_t census);
const char *im_interval_label(im_page *page, size_t interval);

/* From the first census to the last. */
im_axis im_date_axis(const im_page *page);

/* Folds what `put` writes, under a label that starts with `what`, if the intervals are many. */
void im_for_each_interval(im_page *page, const char *what, void (*put)(im_page *, size_t interval));

/* Begins the fold round a table with rows for each interval. */
void im_begin_interval_fold(im_page *page, const char *what);

#endif
