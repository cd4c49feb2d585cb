/* A job with one task for each region and each successive pair of its dates. */
#include "core/census.h"
#include "demography/closure.h"
#include "io/csv.h"
#include "io/table/tables.h"
#include "study/job.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t region, first; /* the second date is the next */
} pair;

typedef struct {
    im_job job;
    im_database *database;
    pair *pairs;
} batch;

/* The life-table columns that the HDF5 file keeps. The rest follow from them, and are in the CSV.
 */
static const im_column STORED[] = {IM_MX, IM_MX_LOWER, IM_MX_UPPER,
                                   IM_EX, IM_EX_LOWER, IM_EX_UPPER};
static const char *const FIGURES[] = {"e0", "e65", "5q0", "45q15"};
enum {
    AGES = IM_LAST_AGE + 1,
    COLUMNS = sizeof STORED / sizeof *STORED,
    FIGURE_COUNT = sizeof FIGURES / sizeof *FIGURES
};

static const char *region_of(const batch *work, size_t task)
{
    const char *name = im_database_region_name(work->database, work->pairs[task].region);
    return name != NULL ? name : "";
}

static double date_of(const batch *work, size_t task, size_t which)
{
    return im_database_date(work->database, work->pairs[task].region,
                            work->pairs[task].first + which);
}

static void name_task(const im_job *job, size_t task, char *name, size_t size)
{
    const batch *work = (const batch *)job;
    const char *region = region_of(work, task);
    snprintf(name, size, "%s%s%.7g to %.7g", region, region[0] != '\0' ? ", " : "",
             date_of(work, task, 0), date_of(work, task, 1));
}

static void keep_outcome(const im_census *census, const im_result *result, im_record *outcome)
{
    for (size_t i = 0; i < result->record.count; i++) {
        const im_entry *entry = &result->record.entries[i];
        if (strncmp(entry->path, "life_table/", strlen("life_table/")) == 0 ||
            strncmp(entry->path, "summary/", strlen("summary/")) == 0) {
            im_record_array(outcome, entry->values, entry->layout, "%s", entry->path);
        }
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
    const pair dates = work->pairs[task];
    im_census *census = im_census_create();
    im_result *result = NULL;
    im_status status = census != NULL ? im_database_fill(work->database, dates.region, dates.first,
                                                         dates.first + 1, census, error)
                                      : im_fail_memory(error);
    if (status == IM_OK) {
        status = census->pool.failed ? im_fail_memory(error)
                                     : im_invert(census, job->options, &result, error);
    }
    if (status == IM_OK) {
        keep_outcome(census, result, outcome);
    }
    im_result_free(result);
    im_census_free(census);
    return status;
}

/* The arrays of the result, each with one row for each pair. */
typedef struct {
    double *date[IM_DATES], *converged;
    double *column[IM_SEXES][COLUMNS], *figure[IM_SEXES][FIGURE_COUNT],
        *compared[IM_SEXES][FIGURE_COUNT];
    im_texts regions, failures, warnings;
} table;

static table reserve_table(size_t pairs, bool compares, im_record *record)
{
    table made = {0};
    im_record_axis(record, 0.0, 1.0, AGES, "years", "age");
    im_record_axis(record, 0.0, 1.0, pairs, "1", "pair");
    made.date[IM_FIRST] = im_record_reserve(record, im_vector(pairs, "pair", "years"), "from");
    made.date[IM_SECOND] = im_record_reserve(record, im_vector(pairs, "pair", "years"), "to");
    made.converged = im_record_reserve(record, im_vector(pairs, "pair", "1"), "converged");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t c = 0; c < COLUMNS; c++) {
            made.column[sex][c] = im_record_reserve(
                record, im_matrix(pairs, "pair", AGES, "age", im_column_units(STORED[c])),
                "life_table/%s/%s", im_sex_name(sex), im_column_name(STORED[c]));
        }
        for (size_t f = 0; f < FIGURE_COUNT; f++) {
            const im_layout layout =
                im_matrix(pairs, "pair", 3, NULL, FIGURES[f][0] == 'e' ? "years" : "1");
            made.figure[sex][f] =
                im_record_reserve(record, layout, "summary/%s/%s", im_sex_name(sex), FIGURES[f]);
            made.compared[sex][f] =
                compares ? im_record_reserve(record, layout, "summary/comparison/%s/%s",
                                             im_sex_name(sex), FIGURES[f])
                         : NULL;
        }
    }
    return made;
}

static void copy_figure(const im_entry *entry, double *rows, size_t task)
{
    if (entry != NULL && rows != NULL && entry->layout.shape[0] == 3) {
        memcpy(rows + 3 * task, entry->values, 3 * sizeof(double));
    }
}

static void enter_sex(const im_record *outcome, int sex, size_t task, const table *into)
{
    const char *name = im_sex_name(sex);
    const im_entry *ages = im_record_find(outcome, "life_table/%s/age", name);
    for (size_t c = 0; ages != NULL && c < COLUMNS; c++) {
        const im_entry *entry =
            im_record_find(outcome, "life_table/%s/%s", name, im_column_name(STORED[c]));
        for (size_t row = 0;
             entry != NULL && row < ages->layout.shape[0] && ages->values[row] < AGES; row++) {
            into->column[sex][c][task * AGES + (size_t)ages->values[row]] = entry->values[row];
        }
    }
    for (size_t f = 0; f < FIGURE_COUNT; f++) {
        copy_figure(im_record_find(outcome, "summary/%s/%s", name, FIGURES[f]),
                    into->figure[sex][f], task);
        copy_figure(im_record_find(outcome, "summary/comparison/%s/%s", name, FIGURES[f]),
                    into->compared[sex][f], task);
    }
}

static im_status collect(const im_job *job, im_result *result, im_error *error)
{
    const batch *work = (const batch *)job;
    im_record *record = &result->record;
    const im_reading_options *reading = &job->options->reading;
    table into =
        reserve_table(job->tasks, reading->compare != NULL || reading->deaths != NULL, record);
    im_pool pool = {0};
    size_t warned = 0;
    im_status status = record->pool.failed ? im_fail_memory(error) : IM_OK;
    for (size_t task = 0; task < job->tasks && status == IM_OK; task++) {
        im_record outcome;
        const char *failure = NULL;
        status = im_job_outcome(job, task, &outcome, &failure, error);
        const im_entry *warnings = im_record_find(&outcome, "warnings");
        const im_entry *converged = im_record_find(&outcome, "converged");
        into.date[IM_FIRST][task] = date_of(work, task, IM_FIRST);
        into.date[IM_SECOND][task] = date_of(work, task, IM_SECOND);
        into.converged[task] = converged != NULL ? converged->values[0] : NAN;
        if (into.converged[task] == 0.0) {
            char name[256];
            name_task(job, task, name, sizeof name);
            im_notes_add(&result->notes, IM_WARNING, "%s did not converge", name);
        }
        warned += warnings != NULL && warnings->texts[0][0] != '\0';
        im_texts_add(&into.regions, &pool, region_of(work, task));
        im_texts_add(&into.failures, &pool, failure != NULL ? failure : "");
        im_texts_add(&into.warnings, &pool, warnings != NULL ? warnings->texts[0] : "");
        enter_sex(&outcome, IM_MALE, task, &into);
        enter_sex(&outcome, IM_FEMALE, task, &into);
        im_pool_free(&outcome.pool);
    }
    result->format = IM_FORMAT_BATCH;
    im_record_texts(record, &into.regions, "region");
    im_record_texts(record, &into.failures, "failure");
    im_record_texts(record, &into.warnings, "warnings");
    if (warned > 0) {
        im_notes_add(&result->notes, IM_REMARK,
                     "warnings on %zu of the pairs are kept under /warnings", warned);
    }
    record->pool.failed |= pool.failed;
    im_pool_free(&pool);
    return status;
}

static im_status print_csv(const im_job *job, FILE *out, im_error *error)
{
    const batch *work = (const batch *)job;
    fputs("region,from,to,", out);
    im_csv_put_life_table_header(out, IM_COLUMNS);
    im_status status = IM_OK;
    for (size_t task = 0; task < job->tasks && status == IM_OK; task++) {
        im_record outcome;
        const char *failure = NULL;
        status = im_job_outcome(job, task, &outcome, &failure, error);
        const im_csv_key key = {region_of(work, task),
                                {date_of(work, task, IM_FIRST), date_of(work, task, IM_SECOND)}};
        im_csv_put_life_tables(out, &outcome, &key, IM_COLUMNS);
        im_pool_free(&outcome.pool);
    }
    return status;
}

static void release(im_job *job)
{
    im_database_close(((batch *)job)->database);
}

static im_status list_pairs(batch *work, const char *name, im_error *error)
{
    im_job *job = &work->job;
    const size_t regions = im_database_regions(work->database);
    for (size_t region = 0; region < regions; region++) {
        const size_t dates = im_database_dates(work->database, region);
        const char *called = im_database_region_name(work->database, region);
        if (dates < 2) {
            im_notes_add(&job->notes, IM_WARNING, "%s has only one census",
                         called != NULL ? called : name);
        }
        for (size_t first = 0; first + 1 < dates; first++) {
            pair *pairs = im_pool_extend(&job->pool, work->pairs, job->tasks, sizeof *pairs);
            if (pairs == NULL) {
                return im_fail_memory(error);
            }
            pairs[job->tasks++] = (pair){region, first};
            work->pairs = pairs;
        }
    }
    im_notes_add(&job->notes, IM_REMARK, "%s: %zu pair%s of censuses in %zu region%s", name,
                 job->tasks, job->tasks == 1 ? "" : "s", regions, regions == 1 ? "" : "s");
    return job->tasks > 0 ? IM_OK
                          : im_fail(error, IM_BAD_INPUT, "%s: no region has two censuses", name);
}

im_status im_batch_create(const char *const *paths, size_t path_count, const im_options *options,
                          im_job **job, im_error *error)
{
    static const im_job_kind KIND = {compute, name_task, collect, print_csv, release};
    *job = im_job_create(sizeof(batch), &KIND, options);
    if (*job == NULL) {
        return im_fail_memory(error);
    }
    batch *work = (batch *)*job;
    const im_reading_options *reading = &(*job)->options->reading;
    if (path_count == 0 || reading->from != NULL || reading->to != NULL) {
        return im_job_finish(
            job,
            im_fail(error, IM_BAD_OPTION,
                    "a batch needs tables, and takes every date in them: no --from or --to"),
            error);
    }
    const char *const extras[] = {reading->births, reading->migration, reading->deaths,
                                  reading->compare};
    for (size_t i = 0; i < path_count + sizeof extras / sizeof *extras; i++) {
        const char *path = i < path_count ? paths[i] : extras[i - path_count];
        if (path != NULL) {
            im_texts_add(&(*job)->sources, &(*job)->pool, path);
        }
    }
    im_status status = im_database_open(paths, path_count, reading, &work->database, error);
    if (status == IM_OK) {
        status = list_pairs(work, paths[0], error);
    }
    return im_job_finish(job, status, error);
}
