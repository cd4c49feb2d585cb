/* The processes that share a job: those of mpirun in a build with MPI, and otherwise just this one.
 * Rank 0 keeps the outcomes and writes the files. */
#ifndef CLI_RANKS_H
#define CLI_RANKS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t rank, count;
} ranks;

typedef struct {
    size_t task, size;
    void *bytes; /* from malloc; NULL if the task failed */
} outcome;

ranks ranks_begin(void);
void ranks_end(void);

/* Whether something holds on every rank. */
bool ranks_all(bool holds);

/* Gives every rank the bytes of rank 0. */
void ranks_share(void *bytes, size_t size);

/* From another rank to rank 0, in order. */
void ranks_send(const outcome *sent);
outcome ranks_receive(size_t from);

#endif
