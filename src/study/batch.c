/* A job with one task for each region and each successive pair of its dates; or, with --series, one
 * for each region. */
#include "core/census.h"
#include "demography/models/families.h"
#include "io/csv.h"
#include "io/prior_file.h"
#include "io/table/choices.h"
#include "io/table/tables.h"
#include "pipeline/invert.h"
#include "pipeline/methods.h"
#include "study/batch_rows.h"
#include "study/job.h"

#include <stdlib.h>

typedef struct {
    size_t region;
    size_t first, intervals; /* among the region's dates */
    const double *date;      /* from the first to the last */
} batch_task;

typedef struct {
    im_job job;
    im_database *database;
    batch_task *task;
    im_prior prior;
} batch;

static const char *region_of(const batch *work, size_t task)
{
    const char *name = im_database_region_name(work->database, work->task[task].region);
    return name != NULL ? name : "";
}

static void name_task(const im_job *job, size_t task, char *name, size_t size)
{
    const batch *work = (const batch *)job;
    const char *region = region_of(work, task);
    const batch_task *own = &work->task[task];
    snprintf(name, size, "%s%s%.7g to %.7g", region, region[0] != '\0' ? ", " : "", own->date[0],
             own->date[own->intervals]);
}

static void keep_outcome(const im_census *census, const im_result *result, im_record *outcome)
{
    im_batch_keep(&result->record, outcome);
    const im_count_series all = im_census_intervals(census);
    double *date = im_record_reserve(outcome, im_vector(all.intervals + 1, NULL, NULL), "date");
    for (size_t i = 0; date != NULL && i <= all.intervals; i++) {
        date[i] = im_series_date(&all, i);
    }
    const char *joined = "";
    const im_texts *lists[] = {&census->notes.of_kind[IM_WARNING],
                               &result->notes.of_kind[IM_WARNING]};
    for (size_t list = 0; list < 2; list++) {
        for (size_t i = 0; joined != NULL && i < lists[list]->count; i++) {
            joined = im_pool_format(&outcome->pool, "%s%s%s", joined, joined[0] != '\0' ? "\n" : "",
                                    lists[list]->items[i]);
        }
    }
    im_record_text(outcome, joined, "warnings");
    im_record_integer(outcome, result->converged, "converged");
}

static im_status compute(const im_job *job, size_t task, im_record *outcome, im_error *error)
{
    const batch *work = (const batch *)job;
    const batch_task dates = work->task[task];
    im_census *census = im_census_create();
    im_result *result = NULL;
    im_status status = census != NULL
                           ? im_database_fill(work->database, dates.region, dates.first,
                                              dates.first + dates.intervals, census, error)
                           : im_fail_memory(error);
    if (status == IM_OK) {
        status = census->pool.failed
                     ? im_fail_memory(error)
                     : im_invert_under(census, job->options, &work->prior, &result, error);
    }
    if (status == IM_OK) {
        keep_outcome(census, result, outcome);
    }
    im_result_free(result);
    im_census_free(census);
    return status;
}

/* A finished task, whose record's pool the caller frees. */
typedef struct {
    im_record record;
    const char *failure;
    im_csv_key key; /* a series may have left out some of the task's dates */
} finished_task;

static im_status recall(const batch *work, size_t task, finished_task *done, im_error *error)
{
    const im_status status = im_job_outcome(&work->job, task, &done->record, &done->failure, error);
    const im_entry *kept = im_record_find(&done->record, "date");
    const double *date = kept != NULL ? kept->values : work->task[task].date;
    const size_t intervals = kept != NULL ? kept->layout.shape[0] - 1 : work->task[task].intervals;
    done->key = (im_csv_key){region_of(work, task), intervals, date, date + 1};
    return status;
}

static im_status count_rows(const batch *work, size_t *rows, im_error *error)
{
    im_status status = IM_OK;
    for (size_t task = 0; task < work->job.tasks && status == IM_OK; task++) {
        finished_task done = {.key.intervals = 1};
        status = work->task[task].intervals > 1 ? recall(work, task, &done, error) : IM_OK;
        *rows += done.key.intervals;
        im_pool_free(&done.record.pool);
    }
    return status;
}

/* The texts of the rows. */
typedef struct {
    im_pool pool;
    im_texts regions, failures, warnings;
    size_t warned; /* tasks */
} row_texts;

static void enter_texts(const finished_task *done, row_texts *texts)
{
    const im_entry *entry = im_record_find(&done->record, "warnings");
    const char *warnings = entry != NULL ? entry->texts[0] : "";
    texts->warned += warnings[0] != '\0';
    for (size_t k = 0; k < done->key.intervals; k++) {
        im_texts_add(&texts->regions, &texts->pool, done->key.region);
        im_texts_add(&texts->failures, &texts->pool, done->failure != NULL ? done->failure : "");
        im_texts_add(&texts->warnings, &texts->pool, warnings);
    }
}

static im_status enter_task(const batch *work, size_t task, im_batch_rows *rows, row_texts *texts,
                            im_notes *notes, im_error *error)
{
    finished_task done;
    const im_status status = recall(work, task, &done, error);
    const im_entry *converged = im_record_find(&done.record, "converged");
    if (converged != NULL && converged->values[0] == 0.0) {
        char name[256];
        name_task(&work->job, task, name, sizeof name);
        im_notes_add(notes, IM_WARNING, "%s did not converge", name);
    }
    if (status == IM_OK) {
        enter_texts(&done, texts);
        im_batch_rows_enter(rows, &done.record, done.key.from, done.key.intervals);
    }
    im_pool_free(&done.record.pool);
    return status;
}

static im_status collect(const im_job *job, im_result *result, im_error *error)
{
    const batch *work = (const batch *)job;
    im_record *record = &result->record;
    const im_reading_options *reading = &job->options->reading;
    size_t count = 0;
    im_status status = count_rows(work, &count, error);
    im_batch_rows *rows =
        im_batch_rows_reserve(count, reading->compare != NULL || reading->deaths != NULL, record);
    if (rows == NULL) {
        return im_fail_memory(error);
    }
    row_texts texts = {0};
    for (size_t task = 0; task < job->tasks && status == IM_OK; task++) {
        status = enter_task(work, task, rows, &texts, &result->notes, error);
    }
    result->format = IM_FORMAT_BATCH;
    im_record_texts(record, &texts.regions, "region");
    im_record_texts(record, &texts.failures, "failure");
    im_record_texts(record, &texts.warnings, "warnings");
    if (texts.warned > 0) {
        im_notes_add(&result->notes, IM_REMARK,
                     "warnings on %zu of the %s are kept under /warnings; to read one, invert its "
                     "region alone",
                     texts.warned, reading->series ? "series" : "pairs");
    }
    record->pool.failed |= texts.pool.failed;
    im_pool_free(&texts.pool);
    return status;
}

static im_status print_csv(const im_job *job, FILE *out, im_error *error)
{
    im_csv_put_interval_header(out);
    im_status status = IM_OK;
    for (size_t task = 0; task < job->tasks && status == IM_OK; task++) {
        finished_task done;
        status = recall((const batch *)job, task, &done, error);
        im_csv_put_intervals(out, &done.record, &done.key);
        im_pool_free(&done.record.pool);
    }
    return status;
}

static void release(im_job *job)
{
    im_database_close(((batch *)job)->database);
    im_pool_free(&((batch *)job)->prior.pool);
}

/* The region has two dates or more. */
static void add_tasks(batch *work, size_t region)
{
    im_job *job = &work->job;
    const size_t dates = im_database_dates(work->database, region);
    const size_t intervals = job->options->reading.series ? dates - 1 : 1;
    double *date = im_pool_doubles(&job->pool, dates);
    for (size_t i = 0; date != NULL && i < dates; i++) {
        date[i] = im_database_date(work->database, region, i);
    }
    for (size_t first = 0; date != NULL && first + 1 < dates; first += intervals) {
        batch_task *tasks = im_pool_extend(&job->pool, work->task, job->tasks, sizeof *tasks);
        if (tasks == NULL) {
            return;
        }
        tasks[job->tasks++] = (batch_task){region, first, intervals, date + first};
        work->task = tasks;
    }
}

static im_status list_tasks(batch *work, const char *name, im_error *error)
{
    im_job *job = &work->job;
    const im_reading_options *reading = &job->options->reading;
    const char *range =
        reading->from != NULL || reading->to != NULL ? " within --from and --to" : "";
    const size_t regions = im_database_regions(work->database);
    for (size_t region = 0; region < regions; region++) {
        const size_t dates = im_database_dates(work->database, region);
        const char *called = im_database_region_name(work->database, region);
        if (dates < 2) {
            im_notes_add(&job->notes, IM_WARNING, "%s has %s census%s",
                         called != NULL ? called : name, dates == 0 ? "no" : "only one", range);
        } else {
            add_tasks(work, region);
        }
    }
    if (job->pool.failed) {
        return im_fail_memory(error);
    }
    im_notes_add(&job->notes, IM_REMARK, "%s: %zu %s of censuses in %zu region%s", name, job->tasks,
                 reading->series   ? "series"
                 : job->tasks == 1 ? "pair"
                                   : "pairs",
                 regions, regions == 1 ? "" : "s");
    return job->tasks > 0
               ? IM_OK
               : im_fail(error, IM_BAD_INPUT, "%s: no region has two censuses%s", name, range);
}

static bool uses_fit(const im_options *options)
{
    return options->inversion.method == IM_METHOD_AUTO ||
           options->inversion.method == IM_METHOD_FIT;
}

static void warn_of_evidence(batch *work)
{
    im_job *job = &work->job;
    const im_reading_options *reading = &job->options->reading;
    im_choices lacking = {0};
    for (size_t task = 0; task < job->tasks; task++) {
        if (work->task[task].first == 0 &&
            im_database_lacks_evidence(work->database, work->task[task].region)) {
            im_choices_add(&lacking, region_of(work, task));
        }
    }
    if (lacking.count > 0) {
        im_notes_add(&job->notes, IM_WARNING, "%s: no row is for %zu of the regions: %s",
                     reading->evidence, lacking.count, lacking.text);
    }
    if (reading->child_mortality != NULL && job->tasks > 1) {
        im_notes_add(
            &job->notes, IM_WARNING,
            "--child-mortality gives all %zu %s the same 5q0; --evidence can give each its own",
            job->tasks, reading->series ? "series" : "pairs");
    }
    if ((reading->evidence != NULL || reading->child_mortality != NULL) &&
        !uses_fit(job->options)) {
        im_notes_add(&job->notes, IM_WARNING, "the evidence is not used by any method but fit");
    }
}

/* Deaths that are only set beside the estimates do less harm. */
static im_status check_deaths(batch *work, im_error *error)
{
    const im_options *options = work->job.options;
    const char *lacking = im_database_deaths_lack(work->database);
    if (lacking == NULL) {
        return IM_OK;
    }
    if (options->fit.use_deaths || im_method_takes(options->inversion.method, "deaths")) {
        return im_fail(error, IM_BAD_INPUT,
                       "%s: the table has no %s, so the same deaths would serve several pairs of "
                       "censuses; add a column of %s",
                       options->reading.deaths, lacking, lacking);
    }
    im_notes_add(&work->job.notes, IM_WARNING,
                 "%s: the table has no %s, so the same deaths serve several pairs of censuses",
                 options->reading.deaths, lacking);
    return IM_OK;
}

static im_status check_options(size_t path_count, const im_options *options, im_error *error)
{
    const im_reading_options *reading = &options->reading;
    if (path_count == 0 || (!reading->series && (reading->from != NULL || reading->to != NULL))) {
        return im_fail(error, IM_BAD_OPTION,
                       "a batch needs tables, and takes every date in them: no --from or --to, "
                       "except with --series");
    }
    if (reading->series && !uses_fit(options)) {
        return im_fail(error, IM_BAD_OPTION, "--series takes the method fit, not %s",
                       im_options_given(options, "method"));
    }
    if (im_method_takes(options->inversion.method, "deaths") && reading->deaths == NULL) {
        return im_fail(error, IM_BAD_OPTION, "the method %s needs --deaths",
                       im_method_at(options->inversion.method)->name);
    }
    return im_check_method_options(options, error);
}

im_status im_batch_create(const char *const *paths, size_t path_count, const im_options *options,
                          im_job **job, im_error *error)
{
    static const im_job_kind KIND = {compute, name_task, collect, print_csv, release, .layout = 0};
    *job = im_job_create(sizeof(batch), &KIND, options);
    if (*job == NULL) {
        return im_fail_memory(error);
    }
    batch *work = (batch *)*job;
    const im_reading_options *reading = &(*job)->options->reading;
    const char *standard = (*job)->options->fit.standard;
    const char *const extras[] = {
        reading->births,   reading->migration,
        reading->deaths,   reading->compare,
        reading->evidence, standard != NULL && im_family_find(standard) < 0 ? standard : NULL};
    for (size_t i = 0; i < path_count + sizeof extras / sizeof *extras; i++) {
        const char *path = i < path_count ? paths[i] : extras[i - path_count];
        if (path != NULL) {
            im_texts_add(&(*job)->sources, &(*job)->pool, path);
        }
    }
    im_status status = check_options(path_count, (*job)->options, error);
    status =
        status == IM_OK ? im_prior_load(&work->prior, (*job)->options->fit.prior, error) : status;
    if (work->prior.text != NULL) {
        im_texts_add(&(*job)->sources, &(*job)->pool, work->prior.name);
    }
    status = status == IM_OK ? im_database_open(paths, path_count, reading, &work->database, error)
                             : status;
    status = status == IM_OK ? list_tasks(work, paths[0], error) : status;
    status = status == IM_OK ? check_deaths(work, error) : status;
    if (status == IM_OK) {
        warn_of_evidence(work);
    }
    return im_job_finish(job, status, error);
}
