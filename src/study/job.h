/* The inside of im_job: what a kind of job provides, and what it is given. */
#ifndef IM_STUDY_JOB_H
#define IM_STUDY_JOB_H

#include "core/options/options.h"
#include "core/result.h"
#include "study/journal.h"

#include <invmort/job.h>

typedef struct {
    /* Fills a task's outcome. A failure other than of memory is stored as the outcome. */
    im_status (*compute)(const im_job *job, size_t task, im_record *outcome, im_error *error);
    /* Says which task this is, for a message. */
    void (*name_task)(const im_job *job, size_t task, char *name, size_t size);
    im_status (*collect)(const im_job *job, im_result *result, im_error *error);
    im_status (*print_csv)(const im_job *job, FILE *out, im_error *error);
    void (*release)(im_job *job);
    /* Raise it when the outcomes change their meaning, so that no older ones are resumed. */
    unsigned layout;
} im_job_kind;

/* A kind's own struct begins with this one. */
struct im_job {
    const im_job_kind *kind;
    const im_options *options;
    im_options defaults;
    size_t tasks;
    im_pool pool;
    im_texts sources;
    im_notes notes;
    im_journal journal;
};

/* A zeroed struct of `size` bytes, or NULL. */
im_job *im_job_create(size_t size, const im_job_kind *kind, const im_options *options);

/* The last step of making a job. After an error it is freed and the caller's pointer is NULL. */
im_status im_job_finish(im_job **job, im_status status, im_error *error);

/* A finished task's outcome, whose pool the caller frees. If the task failed, *failure says why. */
im_status im_job_outcome(const im_job *job, size_t task, im_record *outcome, const char **failure,
                         im_error *error);

#endif
