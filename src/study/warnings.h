/* The warnings of many runs, in few lines. Two are alike if they differ only in their figures. */
#ifndef IM_STUDY_WARNINGS_H
#define IM_STUDY_WARNINGS_H

#include "study/plan.h"

#include <stdint.h>

/* Stands for all those of one case that are alike. */
typedef struct {
    const char *text;   /* of the first replicate that gave it */
    const char *form;   /* the text without its figures */
    size_t runs;        /* how many gave it */
    size_t first, last; /* of those replicates */
    bool is_failure;    /* it says that they were not solved */
} im_case_warning;

typedef struct {
    size_t count;
    im_case_warning *items;
} im_case_warnings;

/* In place of a replicate, for what is said of them all. */
#define IM_WHOLE_CASE SIZE_MAX

/* Passes over one whose text or form was lost for want of memory. */
void im_case_warnings_append(im_case_warnings *warnings, im_case_warning warning, im_pool *pool);

/* Counts the text with one that is alike, or appends it. Replicates must come in rising order. */
void im_case_warnings_add(im_case_warnings *warnings, const char *text, size_t replicate,
                          im_pool *pool);

/* All of one case's in a line, with " | " between them. NULL when memory runs out. */
const char *im_case_warnings_join(const im_case_warnings *warnings, const im_plan *plan,
                                  size_t the_case, im_pool *pool);

/* Notes the warnings of each of the plan's cases, with the cases that they came from. Those of
 * failures come first. */
void im_note_case_warnings(const im_case_warnings *by_case, const im_plan *plan, im_pool *pool,
                           im_notes *notes);

#endif
