/* The inside of im_result, and the parts of its layout that all methods share. */
#ifndef IM_CORE_RESULT_H
#define IM_CORE_RESULT_H

#include "core/life_table.h"
#include "core/record.h"

#include <invmort/result.h>

/* What a file is. */
typedef enum { IM_FORMAT_RESULT, IM_FORMAT_CENSUS, IM_FORMAT_STUDY, IM_FORMAT_BATCH } im_format;

struct im_result {
    im_format format;
    im_record record;
    im_notes notes;
    bool converged;          /* starts true */
    const im_census *census; /* borrowed; NULL for a life table that was only loaded */
    im_texts sources;        /* files that an output must not replace */
};

/* Returns NULL when memory runs out. */
im_result *im_result_create(const im_census *census);

/* Stores one sex's hazard and its 95% band at the `ages` points of the entry "age". */
void im_result_add_hazard(im_result *result, int sex, size_t ages, const double *hazard,
                          const double *lower, const double *upper);

/* Stores a table's columns under GROUP/SEX/, where the group is "life_table" or "comparison". */
void im_result_add_life_table(im_result *result, const char *group, int sex,
                              const im_life_table *table);

/* The number of intervals if it is the result of a series, and otherwise 0. */
size_t im_result_intervals(const im_result *result);

#endif
