/* Options that say which files to read and what to take from them. */
#ifndef IM_CORE_OPTIONS_READING_H
#define IM_CORE_OPTIONS_READING_H

#include "core/options/spec.h"

typedef struct {
    const char *from, *to; /* the two census dates, as typed */
    const char *year;      /* of a life table */
    const char *region;
    int sex; /* IM_MALE, IM_FEMALE or IM_UNSET */
    const char *births, *migration, *deaths, *compare;
} im_reading_options;

extern const im_option_spec IM_READING_OPTIONS[];

#endif
