/* Options that say which files to read and what to take from them. */
#ifndef IM_CORE_OPTIONS_READING_H
#define IM_CORE_OPTIONS_READING_H

#include "core/options/spec.h"

enum { IM_DAY_FIRST, IM_MONTH_FIRST };
enum { IM_DECIMAL_POINT, IM_DECIMAL_COMMA };
enum { IM_PERSONS, IM_THOUSANDS, IM_MILLIONS };
enum { IM_DEATHS_OF_INTERVAL, IM_DEATHS_YEARLY, IM_DEATHS_BEFORE_CENSUS };
enum { IM_YEAR_START, IM_YEAR_MIDDLE, IM_YEAR_END };
/* Of --measure. The words from IM_OF_RATES on name columns of a life table, and fertility. */
enum { IM_OF_POPULATION, IM_OF_BIRTHS, IM_OF_DEATHS, IM_OF_MIGRATION, IM_OF_RATES };

/* A choice that was not made is IM_UNSET. */
typedef struct {
    const char *from, *to; /* the two census dates, as typed */
    const char *year;      /* of a life table */
    const char *region;
    int sex; /* IM_MALE, IM_FEMALE or IM_BOTH_SEXES */
    bool series;
    const char *births, *migration, *deaths, *compare, *evidence;
    const char *child_mortality; /* as typed */

    /* For what a table leaves in doubt */
    const char *sheet;
    const char *columns;      /* "age=Edad,population=3" */
    const char *select, *sum; /* lists parted by ';' */
    const char *sex_codes;    /* "0,1" */
    int measure;              /* the place of the word in the option's argument */
    int date_order, decimal;
    int units, event_units;
    int as_of;
    int deaths_period;
    bool fill_gaps;

    bool skip_missing; /* in a census of densities */
} im_reading_options;

extern const im_option_spec IM_READING_OPTIONS[];

#endif
