#include "study/study_record.h"

#include "study/cases.h"
#include "study/slopes.h"

#include <math.h>

typedef struct {
    const im_plan *plan;
    size_t length, series; /* the cases of one series, and how many series there are */
    im_case *cases;
    im_case_warnings *warnings;
    im_ladder *ladders; /* by series; NULL if the values allow no slopes */
    im_pool pool;
    im_record *record;
} findings;

/* A run of a sex's measures that are stored as one array. */
typedef struct {
    const char *name;
    size_t first, count;
    bool has_slopes, has_spread;
} quantity;

static const quantity QUANTITIES[] = {
    {"worst", IM_WORST, 1, true, true},
    {"rms", IM_RMS, 1, true, true},
    {"mean", IM_MEAN, 1, true, true},
    {"median", IM_MEDIAN, 1, true, true},
    {"census_error", IM_CENSUS_ERROR, 1, true, false},
    {"step_error", IM_STEP_ERROR, 1, true, false},
    {"step_error_rms", IM_STEP_ERROR_RMS, 1, true, false},
    {"band_width", IM_BAND_WIDTH, 1, true, true},
    {"coverage", IM_COVERAGE, 1, false, true},
    {"missing", IM_MISSING, 1, false, false},
    {"rms_by_band", IM_FIRST_BAND, IM_BANDS, true, true},
};

static const char *const STATISTICS[IM_STATISTICS] = {"mean", "sd", "min", "max"};

static im_layout layout_of(size_t rows, const char *axis, size_t columns, const char *units)
{
    return columns > 1 ? im_matrix(rows, axis, columns, "band", units)
                       : im_vector(rows, axis, units);
}

/* Stores a statistic as SEX/[FOLDER/]NAME. NULL when memory runs out. */
static const double *record_statistic(const findings *found, int sex, const char *folder,
                                      const quantity *what, im_statistic which, const char *units)
{
    const size_t cases = found->plan->cases;
    double *values =
        im_record_reserve(found->record, layout_of(cases, "value", what->count, units), "%s/%s%s%s",
                          im_sex_name(sex), folder, folder[0] != '\0' ? "/" : "", what->name);
    for (size_t i = 0; values != NULL && i < cases * what->count; i++) {
        const im_moments *of_case = found->cases[i / what->count].measures.sex[sex];
        values[i] = im_statistic_of(&of_case[what->first + i % what->count], which);
    }
    return values;
}

static void record_slopes(const findings *found, int sex, const quantity *what, const double *means)
{
    const size_t width = what->count;
    double *slopes = im_record_reserve(found->record, layout_of(found->series, NULL, width, "1"),
                                       "%s/slope/%s", im_sex_name(sex), what->name);
    double *orders =
        im_record_reserve(found->record, layout_of(found->plan->cases, "value", width, "1"),
                          "%s/order/%s", im_sex_name(sex), what->name);
    if (found->ladders == NULL || found->record->pool.failed) {
        return;
    }
    for (size_t i = 0; i < found->series * width; i++) {
        const im_ladder *ladder = &found->ladders[i / width];
        const size_t start = i / width * found->length * width + i % width;
        slopes[i] = im_ladder_slope(ladder, means + start, width);
        im_ladder_orders(ladder, means + start, width, orders + start);
    }
}

static void record_indicator(const findings *found, int sex, size_t indicator)
{
    static const char *const NAMES[IM_INDICATOR_MEASURES] = {"bias", "absolute_error", "coverage",
                                                             "width"};
    const char *name = im_indicator_name(indicator);
    const char *units = im_indicator_units(indicator);
    im_record_number(found->record, found->plan->truth[sex][indicator], units, "%s/%s/truth",
                     im_sex_name(sex), name);
    for (size_t m = 0; m < IM_INDICATOR_MEASURES; m++) {
        const quantity what = {NAMES[m], im_indicator_place(indicator, m), .count = 1};
        record_statistic(found, sex, name, &what, IM_AVERAGE, m == IM_HOLDS_TRUTH ? "1" : units);
    }
    for (im_statistic s = IM_DEVIATION; s < IM_STATISTICS; s++) {
        const quantity what = {STATISTICS[s], im_indicator_place(indicator, IM_SIGNED_ERROR),
                               .count = 1};
        record_statistic(found, sex, name, &what, s, units);
    }
}

static void record_sex(const findings *found, int sex)
{
    for (size_t q = 0; q < sizeof QUANTITIES / sizeof *QUANTITIES; q++) {
        const quantity *what = &QUANTITIES[q];
        const double *means = record_statistic(found, sex, "", what, IM_AVERAGE, "1");
        if (what->has_slopes) {
            record_slopes(found, sex, what, means);
        }
        for (im_statistic s = IM_DEVIATION; what->has_spread && s < IM_STATISTICS; s++) {
            record_statistic(found, sex, STATISTICS[s], what, s, "1");
        }
    }
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        record_indicator(found, sex, i);
    }
}

static double *reserve_by_case(const findings *found, const char *path)
{
    return im_record_reserve(found->record, im_vector(found->plan->cases, "value", "1"), "%s",
                             path);
}

static void record_design(findings *found)
{
    const im_plan *plan = found->plan;
    im_record *record = found->record;
    double *value = im_record_reserve(record, im_vector(plan->cases, NULL, "1"), "value");
    double *series = reserve_by_case(found, "series");
    double *band = im_record_reserve(record, im_vector(IM_BANDS, NULL, "years"), "band");
    im_texts labels = {0};
    im_texts series_labels = {0};
    im_texts indicators = {0};
    for (size_t c = 0; !record->pool.failed && c < plan->cases; c++) {
        const size_t its_series = c / found->length;
        value[c] = im_plan_number(plan, 0, c);
        series[c] = (double)its_series;
        im_texts_add(&labels, &found->pool, im_plan_value(plan, 0, c));
        if (c % found->length == 0) {
            char label[512];
            im_plan_label(plan, 1, c, label, sizeof label);
            im_texts_add(&series_labels, &found->pool, label);
        }
    }
    for (size_t b = 0; band != NULL && b < IM_BANDS; b++) {
        band[b] = im_band_start(b, plan->lifespan);
    }
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        im_texts_add(&indicators, &found->pool, im_indicator_name(i));
    }
    im_record_number(record, im_band_start(IM_BANDS, plan->lifespan), "years", "last_age");
    im_record_texts(record, &labels, "label");
    im_record_texts(record, &series_labels, "series_label");
    im_record_texts(record, &indicators, "indicator");
    im_record_text(record, plan->scenario, "@scenario");
    im_record_text(record, plan->factors[0].option, "@varied");
    im_record_integer(record, (long)plan->replicates, "@replicates");
    im_record_integer(record, im_plan_is_exact(plan), "@exact");
}

static const char *warnings_of(findings *found, size_t c)
{
    const char *line = im_case_warnings_join(&found->warnings[c], found->plan, c, &found->pool);
    const char *error = found->cases[c].error;
    return line != NULL && error != NULL ? im_pool_format(&found->pool, "%s | %s", error, line)
                                         : line;
}

static void record_runs(findings *found)
{
    double *sweeps = reserve_by_case(found, "sweeps");
    double *contraction = reserve_by_case(found, "contraction");
    double *accelerated = reserve_by_case(found, "accelerated");
    double *converged = reserve_by_case(found, "converged");
    double *failed = reserve_by_case(found, "failed");
    double *warned = reserve_by_case(found, "warned");
    im_texts outcomes = {0};
    im_texts warnings = {0};
    const double replicates = (double)found->plan->replicates;
    for (size_t c = 0; !found->record->pool.failed && c < found->plan->cases; c++) {
        const im_case *summary = &found->cases[c];
        const im_moments *run = summary->measures.run;
        const char *line = warnings_of(found, c);
        sweeps[c] = im_statistic_of(&run[IM_SWEEPS], IM_AVERAGE);
        contraction[c] = im_statistic_of(&run[IM_CONTRACTION], IM_AVERAGE);
        accelerated[c] = im_statistic_of(&run[IM_ACCELERATED], IM_AVERAGE);
        failed[c] = (double)summary->failed;
        converged[c] = (replicates - failed[c]) / replicates;
        warned[c] = (double)summary->warned;
        im_texts_add(&outcomes, &found->pool, summary->outcome);
        im_texts_add(&warnings, &found->pool, line != NULL ? line : "");
    }
    im_record_texts(found->record, &outcomes, "outcome");
    im_record_texts(found->record, &warnings, "warnings");
}

/* Sets up the ladders, and stores which cases each slope and each order is taken from. */
static void relate_cases(findings *found)
{
    const im_plan *plan = found->plan;
    double *in_slope = reserve_by_case(found, "in_slope");
    double *order_from = reserve_by_case(found, "order_from");
    double *value = im_pool_doubles(&found->pool, plan->cases);
    bool *solved = im_pool_alloc(&found->pool, plan->cases, sizeof *solved);
    im_ladder *ladders = im_pool_alloc(&found->pool, found->series, sizeof *ladders);
    if (found->pool.failed || found->record->pool.failed) {
        return;
    }
    for (size_t c = 0; c < plan->cases; c++) {
        value[c] = im_plan_number(plan, 0, c);
        solved[c] = found->cases[c].failed == 0;
        in_slope[c] = 0.0;
    }
    if (!im_plan_has_slopes(plan)) {
        return;
    }
    for (size_t s = 0, start = 0; s < found->series; s++, start += found->length) {
        im_ladder *ladder = &ladders[s];
        if (!im_ladder_init(ladder, found->length, value + start, solved + start, &found->pool)) {
            return;
        }
        for (size_t place = 0; place < ladder->count; place++) {
            const size_t c = start + ladder->sorted[place];
            in_slope[c] = place >= ladder->first && place < ladder->end;
            order_from[c] = place > 0 ? (double)(start + ladder->sorted[place - 1]) : NAN;
        }
    }
    found->ladders = ladders;
}

im_status im_study_record(const im_job *job, const im_plan *plan, im_result *result,
                          im_error *error)
{
    const size_t length = plan->factors[0].values.count;
    findings found = {plan, length, plan->cases / length, .record = &result->record};
    found.cases = im_pool_alloc(&found.pool, plan->cases, sizeof *found.cases);
    found.warnings = im_pool_alloc(&found.pool, plan->cases, sizeof *found.warnings);
    im_status status = found.pool.failed ? im_fail_memory(error) : IM_OK;
    bool has[IM_SEXES] = {false};
    result->format = IM_FORMAT_STUDY;
    result->converged = false;
    for (size_t c = 0; c < plan->cases && status == IM_OK; c++) {
        im_case *summary = &found.cases[c];
        status = im_case_summarise(job, plan, c, &found.pool, summary, &found.warnings[c], error);
        result->converged |= summary->failed < plan->replicates;
        for (int sex = 0; sex < IM_SEXES; sex++) {
            has[sex] |= summary->has[sex];
        }
    }
    if (status == IM_OK) {
        record_design(&found);
        record_runs(&found);
        relate_cases(&found);
        im_note_case_warnings(found.warnings, plan, &found.pool, &result->notes);
    }
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        if (has[sex]) {
            record_sex(&found, sex);
        }
    }
    const bool lost = found.pool.failed || result->record.pool.failed;
    im_pool_free(&found.pool);
    return status == IM_OK && lost ? im_fail_memory(error) : status;
}
