/* invert-mortality study */
#include "cli.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { LABEL_WIDTH = 22, MOST_COLUMNS = 10 };

static im_status create(const request *asked, im_job **job, im_error *error)
{
    return im_study_create(asked->files[0], asked->options, job, error);
}

/* One series: the cases from `first` to below `end`. */
typedef struct {
    FILE *out;
    const im_result *result;
    const char *sex;
    size_t series, first, end;
} view;

/* Of SEX/FOLDER/NAME, where the folder may be "". NaN if there is no such array. */
static double value_of(const view *at, const char *folder, const char *name, size_t index)
{
    char path[96];
    snprintf(path, sizeof path, "%s/%s%s%s", at->sex, folder, folder[0] != '\0' ? "/" : "", name);
    size_t length = 0;
    const double *values = im_result_array(at->result, path, &length);
    return values != NULL && index < length ? values[index] : NAN;
}

static double of_case(const view *at, const char *name, size_t index)
{
    return im_result_array(at->result, name, NULL)[index];
}

static const char *label_of(const view *at, size_t index)
{
    return im_result_text_at(at->result, "label", index);
}

enum { AS_ERROR = -1, AS_SHORT = -2 };

/* `decimals` may also be one of those two. */
static void print_number(FILE *out, double value, int decimals)
{
    if (isnan(value)) {
        fprintf(out, " %9s", "-");
    } else if (decimals == AS_SHORT) {
        fprintf(out, " %9.3g", value);
    } else if (decimals == AS_ERROR || fabs(value) >= 1e4) {
        fprintf(out, " %9.2e", value);
    } else {
        fprintf(out, " %9.*f", decimals, value);
    }
}

__attribute__((format(printf, 2, 3))) static void begin_row(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputc('\n', out);
    const int written = vfprintf(out, format, arguments);
    va_end(arguments);
    fprintf(out, "%*s", written < LABEL_WIDTH ? LABEL_WIDTH - written : 0, "");
}

static void mark_failure(const view *at, size_t c)
{
    const double failed = of_case(at, "failed", c);
    const double replicates = of_case(at, "@replicates", 0);
    if (failed == replicates) {
        fputs("  failed", at->out);
    } else if (failed > 0.0) {
        fprintf(at->out, "  %.0f of %.0f failed", failed, replicates);
    }
}

/* A column of errors: entry `place` of each row of an array that is `width` wide. */
typedef struct {
    const char *heading, *name;
    size_t place, width;
    int decimals;
} column;

/* Nothing, if the row would have no number. */
static void print_row(const view *at, const column *columns, size_t count, const char *folder,
                      size_t index, const char *label, bool of_slopes)
{
    double values[MOST_COLUMNS];
    bool any = folder[0] == '\0';
    for (size_t n = 0; n < count; n++) {
        values[n] =
            value_of(at, folder, columns[n].name, index * columns[n].width + columns[n].place);
        any |= !isnan(values[n]);
    }
    if (any) {
        begin_row(at->out, "  %s", label);
    }
    for (size_t n = 0; any && n < count; n++) {
        print_number(at->out, values[n], of_slopes ? 2 : columns[n].decimals);
    }
}

static void print_rows(const view *at, const column *columns, size_t count)
{
    char label[256];
    for (size_t c = at->first; c < at->end; c++) {
        print_row(at, columns, count, "", c, label_of(at, c), false);
        mark_failure(at, c);
        print_row(at, columns, count, "sd", c, "  sd", false);
    }
    for (size_t c = at->first; c < at->end; c++) {
        const double from = of_case(at, "order_from", c);
        if (!isnan(from)) {
            snprintf(label, sizeof label, "%s to %s", label_of(at, (size_t)from), label_of(at, c));
            print_row(at, columns, count, "order", c, label, true);
        }
    }
    print_row(at, columns, count, "slope", at->series, "log-log slope", true);
    fputc('\n', at->out);
}

static void print_errors(const view *at)
{
    static const column NORMS[] = {
        {"worst", "worst", 0, 1, AS_ERROR},   {"rms", "rms", 0, 1, AS_ERROR},
        {"mean", "mean", 0, 1, AS_ERROR},     {"census", "census_error", 0, 1, AS_ERROR},
        {"coverage", "coverage", 0, 1, 3},    {"width", "band_width", 0, 1, AS_ERROR},
        {"median", "median", 0, 1, AS_ERROR}, {"estimate", "step_error", 0, 1, AS_ERROR}};
    const char *varied = im_result_text(at->result, "@varied");
    begin_row(at->out, "%s, by %s", at->sex, varied);
    for (size_t n = 0; n < sizeof NORMS / sizeof *NORMS; n++) {
        fprintf(at->out, " %9s", NORMS[n].heading);
    }
    print_rows(at, NORMS, sizeof NORMS / sizeof *NORMS);

    size_t bands = 0;
    const double *band = im_result_array(at->result, "band", &bands);
    column by_age[MOST_COLUMNS];
    begin_row(at->out, "%s, rms from age", at->sex);
    for (size_t b = 0; b < bands; b++) {
        print_number(at->out, band[b], AS_SHORT);
        by_age[b] = (column){NULL, "rms_by_band", b, bands, AS_ERROR};
    }
    print_rows(at, by_age, bands);
}

/* Life expectancies, in years, have two decimals unless lives are short. The rest have four. */
static void print_indicator(const view *at, const char *name, bool is_exact)
{
    static const char *const MEASURES[][2] = {{"bias", "bias"},
                                              {"absolute_error", "|error|"},
                                              {"coverage", "held"},
                                              {"width", "width"},
                                              {"sd", "sd"}};
    const size_t count = sizeof MEASURES / sizeof *MEASURES;
    const int decimals = name[0] == 'e' && of_case(at, "last_age", 0) > 20.0 ? 2 : 4;
    bool any = false;
    for (size_t c = at->first; c < at->end; c++) {
        any |= !isnan(value_of(at, name, "bias", c));
    }
    if (!any) {
        return;
    }
    begin_row(at->out, "%s %s, %.*f", at->sex, name, decimals, value_of(at, name, "truth", 0));
    for (size_t m = 0; m < count; m++) {
        fprintf(at->out, " %9s", MEASURES[m][1]);
    }
    for (size_t c = at->first; c < at->end; c++) {
        begin_row(at->out, "  %s", label_of(at, c));
        for (size_t m = 0; m < count; m++) {
            const bool is_share = strcmp(MEASURES[m][0], "coverage") == 0;
            print_number(at->out, value_of(at, name, MEASURES[m][0], c),
                         is_share   ? 2
                         : is_exact ? AS_ERROR
                                    : decimals);
        }
        mark_failure(at, c);
    }
    fputc('\n', at->out);
}

/* The errors of exact densities are tiny, and those of the first indicator say enough. */
static void print_indicators(const view *at)
{
    const bool is_exact = of_case(at, "@exact", 0) == 1.0;
    const char *name = NULL;
    for (size_t i = 0; (name = im_result_text_at(at->result, "indicator", i)) != NULL; i++) {
        if (i == 0 || !is_exact) {
            print_indicator(at, name, is_exact);
        }
    }
}

static void print_iteration(const view *at)
{
    static const char *const NAMES[] = {"sweeps",      "contraction", "converged",
                                        "accelerated", "failed",      "warned"};
    begin_row(at->out, "iteration");
    fprintf(at->out, " %9s %9s %9s %9s %9s %9s  outcome", "sweeps", "factor", "converged",
            "sped up", "failed", "warned");
    for (size_t c = at->first; c < at->end; c++) {
        begin_row(at->out, "  %s", label_of(at, c));
        for (size_t n = 0; n < sizeof NAMES / sizeof *NAMES; n++) {
            print_number(at->out, of_case(at, NAMES[n], c), AS_SHORT);
        }
        fprintf(at->out, "  %s", im_result_text_at(at->result, "outcome", c));
    }
    fputs("\n\n", at->out);
}

static void print_study(FILE *out, const im_result *result)
{
    static const char *const SEXES[] = {"male", "female"};
    size_t cases = 0;
    const double *series = im_result_array(result, "series", &cases);
    view at = {.out = out, .result = result};
    fprintf(out,
            "Relative error of the hazard up to age %.4g; mean of %.0f for each case\n"
            "census: the forward solver's error; coverage, width: of the 95%% band\n"
            "estimate: the worst error due to the step, as the inversion estimates it\n"
            "A to B: the log-log slope between two cases, which for steps is the order\n",
            of_case(&at, "last_age", 0), of_case(&at, "@replicates", 0));
    for (; at.first < cases; at.first = at.end, at.series++) {
        while (at.end < cases && series[at.end] == series[at.first]) {
            at.end++;
        }
        const char *label = im_result_text_at(result, "series_label", at.series);
        if (label[0] != '\0') {
            fprintf(out, "== %s\n", label);
        }
        for (size_t s = 0; s < 2; s++) {
            at.sex = SEXES[s];
            if (im_result_array(result, s == 0 ? "male/worst" : "female/worst", NULL) != NULL) {
                print_errors(&at);
                print_indicators(&at);
            }
        }
        print_iteration(&at);
    }
}

static exit_status run(const request *given)
{
    char output[FILENAME_MAX];
    request asked = *given;
    name_after(asked.files[0], ".study.h5", output, sizeof output);
    asked.output = asked.output != NULL ? asked.output : output;
    if (check_outputs(&STUDY_COMMAND, &asked, asked.output) != EXIT_DONE) {
        return EXIT_BAD_USAGE;
    }
    return run_job(&asked, &(job_command){create, print_study});
}

const command STUDY_COMMAND = {
    .name = "study",
    .usage = "study SCENARIO.ini [--vary OPTION=A,B,...] -o study.h5 [options]",
    .purpose = "Measure the inversion's error on synthetic censuses.",
    .own_options = {"output", "csv", "report", "threads"},
    .topics = {"study", "simulation", "inversion", "fit"},
    .run = run,
};
