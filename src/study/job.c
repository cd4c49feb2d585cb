#include "study/job.h"

#include "io/output.h"
#include "pipeline/finish.h"
#include "study/packing.h"

#include <stdlib.h>
#include <string.h>

im_job *im_job_create(size_t size, const im_job_kind *kind, const im_options *options)
{
    im_job *job = calloc(1, size);
    if (job != NULL) {
        job->kind = kind;
        job->defaults = im_options_default();
        job->options = options != NULL ? options : &job->defaults;
    }
    return job;
}

im_status im_job_finish(im_job **job, im_status status, im_error *error)
{
    if (status == IM_OK) {
        im_journal_init(&(*job)->journal, (*job)->tasks, &(*job)->pool);
        status = (*job)->pool.failed || (*job)->notes.pool.failed ? im_fail_memory(error) : IM_OK;
    }
    if (status != IM_OK) {
        im_job_close(*job, false);
        *job = NULL;
    }
    return status;
}

/* Whatever could change an outcome: the version, the options and the inputs' bytes.
 * Zero if an input cannot be read again, as a pipe cannot. */
static uint64_t fingerprint(const im_job *job)
{
    uint64_t hash = im_hash(job->tasks, im_version(), strlen(im_version()));
    hash = im_hash(hash, &job->kind->layout, sizeof job->kind->layout);
    const im_texts *lists[] = {&job->options->names, &job->options->values};
    for (size_t list = 0; list < 2; list++) {
        for (size_t i = 0; i < lists[list]->count; i++) {
            hash = im_hash(hash, lists[list]->items[i], strlen(lists[list]->items[i]) + 1);
        }
    }
    for (size_t i = 0; i < job->sources.count; i++) {
        if (!im_hash_file(&hash, job->sources.items[i])) {
            return 0;
        }
    }
    return hash;
}

im_status im_job_keep_in(im_job *job, const char *path, im_error *error)
{
    return im_journal_open(&job->journal, im_pool_text(&job->pool, path), fingerprint(job), error);
}

size_t im_job_tasks(const im_job *job)
{
    return job->tasks;
}

bool im_job_is_done(const im_job *job, size_t task)
{
    return task < job->tasks && job->journal.offset[task] > 0;
}

im_status im_job_compute(const im_job *job, size_t task, void **outcome, size_t *size,
                         im_error *error)
{
    *outcome = NULL;
    if (task >= job->tasks) {
        return im_fail(error, IM_BAD_OPTION, "there is no task %zu", task);
    }
    im_record record = {0};
    im_error cause;
    const im_status status = job->kind->compute(job, task, &record, &cause);
    if (status != IM_OK) {
        im_record_text(&record, cause.message, "@failure");
    }
    if (status != IM_NO_MEMORY && !record.pool.failed) {
        *outcome = im_pack(&record, size);
    }
    im_pool_free(&record.pool);
    return *outcome != NULL ? IM_OK : im_fail_memory(error);
}

im_status im_job_store(im_job *job, size_t task, const void *outcome, size_t size, im_error *error)
{
    return task < job->tasks ? im_journal_append(&job->journal, task, outcome, size, error)
                             : im_fail(error, IM_BAD_OPTION, "there is no task %zu", task);
}

im_status im_job_outcome(const im_job *job, size_t task, im_record *outcome, const char **failure,
                         im_error *error)
{
    *outcome = (im_record){0};
    *failure = NULL;
    if (!im_job_is_done(job, task)) {
        return im_fail(error, IM_BAD_OPTION, "task %zu of the job is not done", task);
    }
    void *bytes = NULL;
    size_t size = 0;
    im_status status = im_journal_read(&job->journal, task, &outcome->pool, &bytes, &size, error);
    if (status == IM_OK) {
        status = im_unpack(bytes, size, outcome, error);
    }
    const im_entry *entry = im_record_find(outcome, "@failure");
    *failure = entry != NULL && entry->texts != NULL ? entry->texts[0] : NULL;
    return status;
}

static im_status warn_of_failures(const im_job *job, im_result *result, im_error *error)
{
    size_t failures = 0;
    im_status status = IM_OK;
    for (size_t task = 0; task < job->tasks && status == IM_OK; task++) {
        im_record outcome;
        const char *failure = NULL;
        status = im_job_outcome(job, task, &outcome, &failure, error);
        if (failure != NULL) {
            char name[256];
            job->kind->name_task(job, task, name, sizeof name);
            im_notes_add(&result->notes, IM_WARNING, "%s failed: %s", name, failure);
            failures++;
        }
        im_pool_free(&outcome.pool);
    }
    if (status == IM_OK && failures == job->tasks && !result->notes.pool.failed) {
        return im_fail(error, IM_BAD_INPUT, "%s", im_notes_get(&result->notes, IM_WARNING, 0));
    }
    im_record_integer(&result->record, (long)failures, "diagnostics/failures");
    return status;
}

im_status im_job_result(const im_job *job, im_result **result, im_error *error)
{
    *result = im_result_create(NULL);
    im_status status =
        *result != NULL ? warn_of_failures(job, *result, error) : im_fail_memory(error);
    if (status == IM_OK) {
        (*result)->sources = job->sources;
        im_notes_copy(&(*result)->notes, &job->notes);
        im_record_options(&(*result)->record, job->options);
        status = job->kind->collect(job, *result, error);
    }
    return im_result_finish(result, status, error);
}

im_status im_job_print_csv(const im_job *job, FILE *out, im_error *error)
{
    return job->kind->print_csv(job, out, error);
}

static im_status produce_csv(const void *job, FILE *out, im_error *error)
{
    return im_job_print_csv(job, out, error);
}

im_status im_job_write_csv(const im_job *job, const char *path, im_error *error)
{
    return im_write_stream(path, produce_csv, job, &job->sources, error);
}

void im_job_close(im_job *job, bool finished)
{
    if (job != NULL) {
        im_journal_close(&job->journal, finished);
        if (job->kind->release != NULL) {
            job->kind->release(job);
        }
        im_pool_free(&job->notes.pool);
        im_pool_free(&job->pool);
        free(job);
    }
}
