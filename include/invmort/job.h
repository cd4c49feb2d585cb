/* Long work in independent tasks: a convergence study, or every pair of censuses in a database.
 *
 * The caller decides where each task runs: im_job_compute may be called from any number of threads,
 * and in other processes that made the same job. Its outcome is plain bytes, which im_job_store
 * takes back in any order. The numbers do not depend on any of that. */
#ifndef INVMORT_JOB_H
#define INVMORT_JOB_H

#include <invmort/result.h>
#include <stdio.h>

typedef struct im_job im_job;

/* Uses the "study", "simulation", "inversion" and "fit" options, which must outlive the job. */
IM_API im_status im_study_create(const char *scenario_path, const im_options *options, im_job **job,
                                 im_error *error);

/* Every region and every successive pair of dates in some tables; or with "series", every region.
 * Uses the "reading", "inversion" and "fit" options, which must outlive the job. */
IM_API im_status im_batch_create(const char *const *paths, size_t path_count,
                                 const im_options *options, im_job **job, im_error *error);

/* Keeps finished tasks in a file, and takes over those that an interrupted run of the same job left
 * there. Call it before storing anything. Without it they are kept in a nameless temporary file. */
IM_API im_status im_job_keep_in(im_job *job, const char *path, im_error *error);

IM_API size_t im_job_tasks(const im_job *job);
IM_API bool im_job_is_done(const im_job *job, size_t task);

/* The caller frees *outcome with free(). A task whose input is bad still has an outcome, which says
 * so: this fails only when memory runs out. */
IM_API im_status im_job_compute(const im_job *job, size_t task, void **outcome, size_t *size,
                                im_error *error);

/* One call at a time. */
IM_API im_status im_job_store(im_job *job, size_t task, const void *outcome, size_t size,
                              im_error *error);

/* Once every task is done. Failed tasks become warnings, unless all failed.
 * The job must outlive the result. */
IM_API im_status im_job_result(const im_job *job, im_result **result, im_error *error);

/* A study's errors, or a batch's life tables, as CSV: to a stream, or whole to a file. */
IM_API im_status im_job_print_csv(const im_job *job, FILE *out, im_error *error);
IM_API im_status im_job_write_csv(const im_job *job, const char *path, im_error *error);

/* `finished` removes the file of finished tasks; otherwise it stays for a later run. */
IM_API void im_job_close(im_job *job, bool finished);

#endif
