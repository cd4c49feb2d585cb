/* The file in which a job keeps the outcomes of finished tasks. It is only ever appended to, and
 * each entry has a checksum, so after a kill it is good up to its last whole entry. */
#ifndef IM_STUDY_JOURNAL_H
#define IM_STUDY_JOURNAL_H

#include "core/pool.h"

#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

typedef struct {
    const char *path; /* NULL for a nameless file */
    FILE *file;
    size_t tasks;
    off_t *offset; /* of each task's entry; 0 if it has none */
    off_t end;
} im_journal;

void im_journal_init(im_journal *journal, size_t tasks, im_pool *pool);

/* Takes over the entries that are there if their fingerprint is this one, and it is not zero. */
im_status im_journal_open(im_journal *journal, const char *path, uint64_t fingerprint,
                          im_error *error);

im_status im_journal_append(im_journal *journal, size_t task, const void *bytes, size_t size,
                            im_error *error);
im_status im_journal_read(const im_journal *journal, size_t task, im_pool *pool, void **bytes,
                          size_t *size, im_error *error);

/* A journal without entries is removed in any case. */
void im_journal_close(im_journal *journal, bool remove);

/* FNV-1a, continued from `hash`. */
uint64_t im_hash(uint64_t hash, const void *bytes, size_t size);

/* False unless the path is a regular file that can be read. */
bool im_hash_file(uint64_t *hash, const char *path);

#endif
