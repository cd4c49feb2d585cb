/* A job with one task for each case of a plan and each seed. */
#include "study/measure.h"
#include "study/study_csv.h"
#include "study/study_record.h"

typedef struct {
    im_job job;
    im_plan plan;
} study;

static const im_plan *plan_of(const im_job *job)
{
    return &((const study *)job)->plan;
}

static im_status compute(const im_job *job, size_t task, im_record *outcome, im_error *error)
{
    const im_plan *plan = plan_of(job);
    return im_measure_run(plan, task / plan->replicates, task % plan->replicates, outcome, error);
}

static void name_task(const im_job *job, size_t task, char *name, size_t size)
{
    im_plan_label(plan_of(job), 0, task / plan_of(job)->replicates, name, size);
}

static im_status collect(const im_job *job, im_result *result, im_error *error)
{
    return im_study_record(job, plan_of(job), result, error);
}

static im_status print_csv(const im_job *job, FILE *out, im_error *error)
{
    im_result *result = im_result_create(NULL);
    if (result == NULL) {
        return im_fail_memory(error);
    }
    const im_status status = collect(job, result, error);
    if (status == IM_OK) {
        im_study_print_csv(plan_of(job), &result->record, out);
    }
    im_result_free(result);
    return status;
}

static void release(im_job *job)
{
    im_plan_release(&((study *)job)->plan);
}

im_status im_study_create(const char *scenario_path, const im_options *options, im_job **job,
                          im_error *error)
{
    static const im_job_kind KIND = {compute, name_task, collect, print_csv, release, .layout = 1};
    im_job *made = *job = im_job_create(sizeof(study), &KIND, options);
    if (made == NULL) {
        return im_fail_memory(error);
    }
    im_plan *plan = &((study *)made)->plan;
    const im_status status = im_plan_study(scenario_path, made->options, &made->pool,
                                           &made->sources, &made->notes, plan, error);
    made->tasks = plan->cases * plan->replicates;
    return im_job_finish(job, status, error);
}
