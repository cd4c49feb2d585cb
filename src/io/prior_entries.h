/* The entries of a prior's file as words, numbers and matrices, each checked as it is read. An
 * error names the line, the section and the key. */
#ifndef IM_IO_PRIOR_ENTRIES_H
#define IM_IO_PRIOR_ENTRIES_H

#include "io/scenario/ini.h"
#include "numerics/dense.h"

enum { IM_MOST_WORDS = 256 };

/* After the first error every call does nothing, and returns something harmless. */
typedef struct {
    const char *path;
    im_ini ini;
    const char *section; /* in which keys are sought */
    im_pool *pool;
    im_status status;
    im_error *error;
    bool *read; /* by entry */
} im_entries;

typedef struct {
    double least, most;
} im_entry_range;

static const im_entry_range IM_ANY_NUMBER = {-1e6, 1e6};

typedef struct {
    size_t count;
    const char *word[IM_MOST_WORDS];
} im_entry_words;

/* NULL beyond the last name. */
typedef const char *im_namer(size_t index);

bool im_entries_ok(im_entries *in);
void im_entries_refuse(im_entries *in, const char *key, const char *format, ...) IM_PRINTF(3, 4);

/* Call it when all that the section should have is read. */
void im_entries_refuse_unread(im_entries *in);

const char *im_entries_text(im_entries *in, const char *key);
im_entry_words im_entries_words(im_entries *in, const char *key, size_t most);

/* Words that must all differ. */
im_entry_words im_entries_names(im_entries *in, const char *key, size_t most);

/* The index of a word of that key among the names. */
size_t im_entries_choice(im_entries *in, const char *key, const char *word, im_namer *name);

double im_entries_number(im_entries *in, const char *key, im_entry_range allowed);
double *im_entries_vector(im_entries *in, const char *key, im_entry_range allowed, size_t count);

/* Its rows are KEY_1, KEY_2, ... */
im_dense im_entries_matrix(im_entries *in, const char *key, size_t rows, size_t columns);

/* Given as the rows of its lower triangle. */
im_dense im_entries_covariance(im_entries *in, const char *key, size_t size);

#endif
