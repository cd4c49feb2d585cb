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

/* The names of the life-table columns below `end`, from "sex" to the end of the line. */
void im_csv_put_life_table_header(FILE *out, im_column end);

/* Which pair of censuses a line belongs to. */
typedef struct {
    const char *region;
    double date[2];
} im_csv_key;

/* One line per sex and age, each beginning with the key unless that is NULL. */
void im_csv_put_life_tables(FILE *out, const im_record *record, const im_csv_key *key,
                            im_column end);

#endif
