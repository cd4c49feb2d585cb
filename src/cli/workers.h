/* Running the tasks of a job on threads and ranks. */
#ifndef CLI_WORKERS_H
#define CLI_WORKERS_H

#include "ranks.h"

#include <invmort/invmort.h>

/* Every rank calls it. Rank 0 stores each outcome as it comes, so that a kill loses only the tasks
 * in hand, and shows progress if standard error is a terminal. 0 threads: as many as OpenMP offers.
 * Returns whether all went well on all ranks; a rank where it did not has the error. */
bool run_tasks(im_job *job, ranks team, int threads, im_error *error);

#endif
