/* Writing CSV. */
#ifndef IM_IO_CSV_H
#define IM_IO_CSV_H

#include "core/result.h"

#include <stdio.h>

/* A user's text, quoted, and with an apostrophe before anything that a spreadsheet would take for a
 * formula. */
void im_csv_put_text(FILE *out, const char *text);

/* Ten significant digits; nothing at all for a value that is not finite. */
void im_csv_put_number(FILE *out, double value);

/* The header of life tables by region and interval, which have every column. */
void im_csv_put_interval_header(FILE *out);

/* Whose tables a record holds. */
typedef struct {
    const char *region;
    size_t intervals;
    const double *from, *to;
} im_csv_key;

/* One line per interval, sex and age. Each column of the record's life tables has those of the
 * intervals one after another. */
void im_csv_put_intervals(FILE *out, const im_record *record, const im_csv_key *key);

#endif
