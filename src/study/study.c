/* A job with one task for each case of a plan and each seed. Its result holds the means by case. */
#include "io/csv.h"
#include "study/job.h"
#include "study/measure.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    im_job job;
    im_plan plan;
} study;

static const char *const RUN_NAMES[IM_RUN_MEASURES] = {"sweeps", "contraction", "converged",
                                                       "accelerated"};
static const char *const SEX_NAMES[IM_FIRST_BAND] = {"worst", "rms", "mean", "census_error",
                                                     "coverage"};
static const char *const INDICATOR_NAMES[IM_INDICATOR_MEASURES] = {"bias", "absolute_error",
                                                                   "coverage", "width"};

/* Over the replicates that have them. */
typedef struct {
    double run[IM_RUN_MEASURES];
    double sex[IM_SEXES][IM_SEX_MEASURES];
    bool has[IM_SEXES];
} means;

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

/* A running mean of each value that is a number. */
static void average_in(const im_entry *entry, size_t count, double *mean, double *seen)
{
    for (size_t i = 0; i < count; i++) {
        if (entry != NULL && i < entry->layout.shape[0] && !isnan(entry->values[i])) {
            mean[i] = seen[i]++ == 0.0 ? entry->values[i]
                                       : mean[i] + (entry->values[i] - mean[i]) / seen[i];
        } else if (seen[i] == 0.0) {
            mean[i] = NAN;
        }
    }
}

static im_status average_cases(const im_job *job, im_pool *pool, means **cases, im_error *error)
{
    const im_plan *plan = plan_of(job);
    *cases = im_pool_alloc(pool, plan->cases, sizeof **cases);
    means *seen = im_pool_alloc(pool, plan->cases, sizeof *seen);
    im_status status = pool->failed ? im_fail_memory(error) : IM_OK;
    for (size_t task = 0; task < job->tasks && status == IM_OK; task++) {
        const size_t c = task / plan->replicates;
        im_record outcome;
        const char *failure = NULL;
        status = im_job_outcome(job, task, &outcome, &failure, error);
        average_in(im_record_find(&outcome, "run"), IM_RUN_MEASURES, (*cases)[c].run, seen[c].run);
        for (int sex = 0; sex < IM_SEXES; sex++) {
            const im_entry *entry = im_record_find(&outcome, "%s", im_sex_name(sex));
            average_in(entry, IM_SEX_MEASURES, (*cases)[c].sex[sex], seen[c].sex[sex]);
            (*cases)[0].has[sex] |= entry != NULL;
        }
        im_pool_free(&outcome.pool);
    }
    return status;
}

/* A factor's value, if it is a number or a fraction. */
static double value_of(const im_plan *plan, size_t factor, size_t the_case)
{
    const char *text = im_plan_value(plan, factor, the_case);
    char *end = NULL;
    double value = strtod(text, &end);
    if (*end == '/') {
        value /= strtod(end + 1, &end);
    }
    return end != text && *end == '\0' ? value : NAN;
}

/* Whether the errors may go as a power of the first factor. A noise of 0 is only their baseline. */
static bool has_slopes(const im_plan *plan)
{
    bool positive = true;
    for (size_t c = 0; c < plan->factors[0].values.count; c++) {
        positive = positive && !(value_of(plan, 0, c) <= 0.0);
    }
    return positive || strcmp(plan->factors[0].option, "noise") == 0;
}

/* Of ln error against ln value, by least squares: the observed order, or the rate in the noise. */
static double slope_of(const im_plan *plan, const double *errors, size_t series, im_pool *pool)
{
    const size_t length = plan->factors[0].values.count;
    double *x = im_pool_doubles(pool, length);
    double *y = im_pool_doubles(pool, length);
    size_t count = 0;
    for (size_t c = series * length; !pool->failed && c < (series + 1) * length; c++) {
        x[count] = log(value_of(plan, 0, c));
        y[count] = log(errors[c]);
        count += isfinite(x[count] + y[count]) ? 1 : 0;
    }
    double slope = NAN;
    double unused[5];
    if (count >= 2 && has_slopes(plan)) {
        gsl_fit_linear(x, 1, y, 1, count, &unused[0], &slope, &unused[1], &unused[2], &unused[3],
                       &unused[4]);
    }
    return slope;
}

static void record_sex(const im_plan *plan, const means *cases, int sex, im_pool *pool,
                       im_record *record)
{
    const char *name = im_sex_name(sex);
    const size_t series = plan->cases / plan->factors[0].values.count;
    for (size_t m = 0; m < IM_FIRST_BAND; m++) {
        double *values = im_record_reserve(record, im_vector(plan->cases, "value", "1"), "%s/%s",
                                           name, SEX_NAMES[m]);
        double *slopes = m != IM_COVERAGE ? im_record_reserve(record, im_vector(series, NULL, "1"),
                                                              "%s/slope/%s", name, SEX_NAMES[m])
                                          : NULL;
        for (size_t c = 0; values != NULL && c < plan->cases; c++) {
            values[c] = cases[c].sex[sex][m];
        }
        for (size_t s = 0; values != NULL && slopes != NULL && s < series; s++) {
            slopes[s] = slope_of(plan, values, s, pool);
        }
    }
    double *width =
        im_record_reserve(record, im_vector(plan->cases, "value", "1"), "%s/band_width", name);
    for (size_t c = 0; width != NULL && c < plan->cases; c++) {
        width[c] = cases[c].sex[sex][IM_BAND_WIDTH];
    }
    double *by_band = im_record_reserve(
        record, im_matrix(plan->cases, "value", IM_BANDS, "band", "1"), "%s/rms_by_band", name);
    for (size_t i = 0; by_band != NULL && i < plan->cases * IM_BANDS; i++) {
        by_band[i] = cases[i / IM_BANDS].sex[sex][IM_FIRST_BAND + i % IM_BANDS];
    }
}

static void record_indicators(const im_plan *plan, const means *cases, int sex, im_record *record)
{
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        const char *name = im_indicator_name(i);
        im_record_number(record, plan->truth[sex][i], im_indicator_units(i), "%s/%s/truth",
                         im_sex_name(sex), name);
        for (size_t m = 0; m < IM_INDICATOR_MEASURES; m++) {
            const char *units = m == IM_HOLDS_TRUTH ? "1" : im_indicator_units(i);
            double *values =
                im_record_reserve(record, im_vector(plan->cases, "value", units), "%s/%s/%s",
                                  im_sex_name(sex), name, INDICATOR_NAMES[m]);
            for (size_t c = 0; values != NULL && c < plan->cases; c++) {
                values[c] = cases[c].sex[sex][IM_FIRST_INDICATOR + i * IM_INDICATOR_MEASURES + m];
            }
        }
    }
}

static void name_indicators(im_pool *pool, im_record *record)
{
    im_texts names = {0};
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        im_texts_add(&names, pool, im_indicator_name(i));
    }
    im_record_texts(record, &names, "indicator");
}

static void record_design(const im_plan *plan, im_pool *pool, im_record *record)
{
    const size_t length = plan->factors[0].values.count;
    double *value = im_record_reserve(record, im_vector(plan->cases, NULL, "1"), "value");
    double *series = im_record_reserve(record, im_vector(plan->cases, "value", "1"), "series");
    double *band = im_record_reserve(record, im_vector(IM_BANDS, NULL, "years"), "band");
    im_texts labels = {0};
    im_texts series_labels = {0};
    for (size_t c = 0; !record->pool.failed && c < plan->cases; c++) {
        const size_t its_series = c / length;
        value[c] = value_of(plan, 0, c);
        series[c] = (double)its_series;
        im_texts_add(&labels, pool, im_plan_value(plan, 0, c));
        if (c % length == 0) {
            char label[512];
            im_plan_label(plan, 1, c, label, sizeof label);
            im_texts_add(&series_labels, pool, label);
        }
    }
    for (size_t b = 0; band != NULL && b < IM_BANDS; b++) {
        band[b] = im_band_start(b, plan->lifespan);
    }
    im_record_number(record, im_band_start(IM_BANDS, plan->lifespan), "years", "last_age");
    im_record_texts(record, &labels, "label");
    im_record_texts(record, &series_labels, "series_label");
    im_record_text(record, plan->scenario, "@scenario");
    im_record_text(record, plan->factors[0].option, "@varied");
    im_record_integer(record, (long)plan->replicates, "@replicates");
    im_record_integer(record, !plan->noisy && !plan->of_counts, "@exact");
}

static im_status collect(const im_job *job, im_result *result, im_error *error)
{
    const im_plan *plan = plan_of(job);
    im_record *record = &result->record;
    im_pool pool = {0};
    means *cases = NULL;
    const im_status status = average_cases(job, &pool, &cases, error);
    result->format = IM_FORMAT_STUDY;
    record_design(plan, &pool, record);
    name_indicators(&pool, record);
    for (size_t m = 0; status == IM_OK && m < IM_RUN_MEASURES; m++) {
        double *values =
            im_record_reserve(record, im_vector(plan->cases, "value", "1"), "%s", RUN_NAMES[m]);
        for (size_t c = 0; values != NULL && c < plan->cases; c++) {
            values[c] = cases[c].run[m];
        }
    }
    for (int sex = 0; status == IM_OK && sex < IM_SEXES; sex++) {
        if (cases[0].has[sex]) {
            record_sex(plan, cases, sex, &pool, record);
            record_indicators(plan, cases, sex, record);
        }
    }
    record->pool.failed |= pool.failed;
    im_pool_free(&pool);
    return status;
}

static void print_header(const im_plan *plan, FILE *out)
{
    for (size_t f = 0; f < plan->factor_count; f++) {
        fprintf(out, "%s,", plan->factors[f].option);
    }
    fputs("sex", out);
    for (size_t m = 0; m < IM_FIRST_BAND; m++) {
        fprintf(out, ",%s", SEX_NAMES[m]);
    }
    for (size_t band = 0; band < IM_BANDS; band++) {
        fprintf(out, ",rms_band_%zu", band + 1);
    }
    for (size_t m = 0; m < IM_RUN_MEASURES; m++) {
        fprintf(out, ",%s", RUN_NAMES[m]);
    }
    fputs(",slope_worst,slope_rms", out);
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        for (size_t m = 0; m < IM_INTERVAL_WIDTH; m++) {
            fprintf(out, ",%s_%s", im_indicator_name(i), INDICATOR_NAMES[m]);
        }
    }
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        fprintf(out, ",%s_width", im_indicator_name(i));
    }
    fputs(",band_width", out);
    fputc('\n', out);
}

static void print_row(const im_plan *plan, const im_record *summary, const means *cases, size_t c,
                      int sex, FILE *out)
{
    for (size_t f = 0; f < plan->factor_count; f++) {
        const double value = value_of(plan, f, c);
        if (f == 0 ? !isnan(value) : value < 0.0) { /* as text, a minus sign would be escaped */
            im_csv_put_number(out, value);
        } else {
            im_csv_put_text(out, im_plan_value(plan, f, c));
        }
        fputc(',', out);
    }
    fputs(im_sex_name(sex), out);
    for (size_t m = 0; m < IM_FIRST_INDICATOR + IM_RUN_MEASURES; m++) {
        fputc(',', out);
        im_csv_put_number(out, m < IM_FIRST_INDICATOR ? cases[c].sex[sex][m]
                                                      : cases[c].run[m - IM_FIRST_INDICATOR]);
    }
    for (size_t m = IM_WORST; m <= IM_RMS; m++) {
        const im_entry *slopes =
            im_record_find(summary, "%s/slope/%s", im_sex_name(sex), SEX_NAMES[m]);
        fputc(',', out);
        im_csv_put_number(out,
                          slopes != NULL ? slopes->values[c / plan->factors[0].values.count] : NAN);
    }
    for (int widths = 0; widths < 2; widths++) {
        for (size_t m = 0; m < IM_BAND_WIDTH - IM_FIRST_INDICATOR; m++) {
            if ((m % IM_INDICATOR_MEASURES == IM_INTERVAL_WIDTH) == widths) {
                fputc(',', out);
                im_csv_put_number(out, cases[c].sex[sex][IM_FIRST_INDICATOR + m]);
            }
        }
    }
    fputc(',', out);
    im_csv_put_number(out, cases[c].sex[sex][IM_BAND_WIDTH]);
    fputc('\n', out);
}

static im_status print_csv(const im_job *job, FILE *out, im_error *error)
{
    const im_plan *plan = plan_of(job);
    im_record summary = {0};
    means *cases = NULL;
    im_status status = average_cases(job, &summary.pool, &cases, error);
    print_header(plan, out);
    for (int sex = 0; status == IM_OK && sex < IM_SEXES; sex++) {
        record_sex(plan, cases, sex, &summary.pool, &summary);
        for (size_t c = 0; cases[0].has[sex] && c < plan->cases; c++) {
            print_row(plan, &summary, cases, c, sex, out);
        }
    }
    status = status == IM_OK && summary.pool.failed ? im_fail_memory(error) : status;
    im_pool_free(&summary.pool);
    return status;
}

static void release(im_job *job)
{
    im_plan_release(&((study *)job)->plan);
}

im_status im_study_create(const char *scenario_path, const im_options *options, im_job **job,
                          im_error *error)
{
    static const im_job_kind KIND = {compute, name_task, collect, print_csv, release};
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
