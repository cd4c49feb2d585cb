/* The short summary of a result. */
#include "cli.h"

#include <math.h>
#include <string.h>

static const char *const SEXES[] = {"male", "female", "both"};
static const char *const FIGURES[] = {"e0", "e65", "5q0", "45q15"};
enum { FIGURE_COUNT = sizeof FIGURES / sizeof *FIGURES };

static const double *find(const im_result *result, const char *group, const char *sex,
                          const char *name, size_t *length)
{
    char path[128];
    snprintf(path, sizeof path, "%s/%s/%s", group, sex, name);
    return im_result_array(result, path, length);
}

static double diagnostic(const im_result *result, const char *sex, const char *name)
{
    const double *value = find(result, "diagnostics", sex, name, NULL);
    return value != NULL ? *value : NAN;
}

static void print_method(FILE *out, const im_result *result)
{
    size_t sweeps = 0;
    const double *change = im_result_array(result, "diagnostics/change", &sweeps);
    const double *contraction = im_result_array(result, "diagnostics/contraction", NULL);
    fprintf(out, "\nMethod: %s", im_result_text(result, "@method"));
    const char *outcome = im_result_text(result, "diagnostics@outcome");
    if (contraction != NULL && (sweeps > 1 || !im_result_converged(result))) {
        fprintf(out, "; %s at sweep %zu (last change %.1e",
                im_result_converged(result) ? "converged" : "NOT converged", sweeps,
                change[sweeps - 1]);
        if (!isnan(*contraction)) {
            fprintf(out, ", contraction %.1e", *contraction);
        }
        fputc(')', out);
        if (outcome != NULL && !im_result_converged(result)) {
            fprintf(out, ": %s", outcome);
        }
    }
    fputc('\n', out);
}

static void print_fit(FILE *out, const im_result *result, const char *sex)
{
    const char *criterion = im_result_text(result, "diagnostics@smoothing");
    const double weight = diagnostic(result, sex, "smoothing");
    const double noise = diagnostic(result, sex, "noise");
    const bool fitted =
        criterion != NULL && find(result, "diagnostics", sex, "noise", NULL) != NULL;
    if (fitted && isnan(weight)) {
        fprintf(out, "  %-7s no smoothing; noise %.2g\n", sex, noise);
    } else if (fitted) {
        fprintf(out, "  %-7s smoothing weight %.4g (%s), %.1f degrees of freedom; noise %.2g\n",
                sex, weight, criterion, diagnostic(result, sex, "degrees_of_freedom"), noise);
    }
    if (!isnan(diagnostic(result, sex, "worst_step_error"))) {
        fprintf(out,
                "          relative error at worst: of the projected census %.1g, due to the step "
                "%.1g\n",
                diagnostic(result, sex, "worst_projection_error"),
                diagnostic(result, sex, "worst_step_error"));
    }
    if (!isnan(diagnostic(result, sex, "worst_error"))) {
        fprintf(out,
                "          relative error against the file's truth, to age %.4g: worst %.2g, rms "
                "%.2g\n",
                diagnostic(result, sex, "error_up_to_age"), diagnostic(result, sex, "worst_error"),
                diagnostic(result, sex, "rms_error"));
    }
}

/* A figure is its value, then the ends of its interval. */
static void print_figure(FILE *out, const char *sex, const char *name, const double *figure,
                         const double *compared)
{
    const int digits = name[0] == 'e' ? 2 : 4;
    char interval[64] = "";
    if (!isnan(figure[1])) {
        snprintf(interval, sizeof interval, "%.*f to %.*f", digits, figure[1], digits, figure[2]);
    }
    fprintf(out, "  %-7s %-6s %9.*f", sex, name, digits, figure[0]);
    if (compared != NULL && !isnan(*compared)) {
        fprintf(out, "   %-18s %10.*f\n", interval, digits, *compared);
    } else {
        fprintf(out, "%s%s\n", interval[0] != '\0' ? "   " : "", interval);
    }
}

/* For a table that starts above age 0, the expectancy at its first age stands in for e0. */
static void print_first_expectancy(FILE *out, const im_result *result, const char *sex)
{
    size_t rows = 0;
    size_t compared_rows = 0;
    const double *age = find(result, "life_table", sex, "age", &rows);
    const double *ex = find(result, "life_table", sex, "ex", NULL);
    const double *lower = find(result, "life_table", sex, "ex_lower", NULL);
    const double *upper = find(result, "life_table", sex, "ex_upper", NULL);
    const double *compared_age = find(result, "comparison", sex, "age", &compared_rows);
    size_t row = 0;
    while (row < rows && isnan(ex[row])) {
        row++;
    }
    if (row == rows || age[row] == 0.0 || age[row] == 65.0) {
        return;
    }
    const double *compared = NULL;
    for (size_t i = 0; i < compared_rows; i++) {
        compared = compared_age[i] == age[row] ? find(result, "comparison", sex, "ex", NULL) + i
                                               : compared;
    }
    char name[32];
    snprintf(name, sizeof name, "e%g", age[row]);
    print_figure(out, sex, name,
                 (const double[]){ex[row], lower != NULL ? lower[row] : NAN,
                                  upper != NULL ? upper[row] : NAN},
                 compared);
}

static void print_share(FILE *out, const im_result *result, const char *sex, const char *name,
                        const char **heading)
{
    const double *figure = find(result, "summary", sex, name, NULL);
    if (figure == NULL || isnan(figure[0])) {
        return;
    }
    fprintf(out, "%s  %-7s %-18s %6.3f", *heading, sex, name, figure[0]);
    if (!isnan(figure[1])) {
        fprintf(out, "   %.3f to %.3f", figure[1], figure[2]);
    }
    fputc('\n', out);
    *heading = "";
}

static void print_completeness(FILE *out, const im_result *result)
{
    const char *heading = "\n  Share of the deaths that were recorded:\n";
    for (size_t s = 0; s < 2; s++) {
        print_share(out, result, SEXES[s], "completeness", &heading);
        print_share(out, result, SEXES[s], "child_completeness", &heading);
    }
}

/* A block of its own, with no word by which scripts find the lines of the estimates. */
static void print_without_cohorts(FILE *out, const im_result *result)
{
    const char *heading = "\n  Without cohorts, from the prior and the evidence alone:\n";
    for (size_t s = 0; s < 2; s++) {
        const double *e0 = find(result, "summary/without_cohorts", SEXES[s], "e0", NULL);
        if (e0 == NULL) {
            continue;
        }
        fprintf(out, "%s  %ss:%*s e0=%.2f (%.2f to %.2f)", heading, SEXES[s], s == 0 ? 2 : 0, "",
                e0[0], e0[1], e0[2]);
        for (size_t f = 1; f < FIGURE_COUNT; f++) {
            const double *figure =
                find(result, "summary/without_cohorts", SEXES[s], FIGURES[f], NULL);
            if (figure != NULL) {
                fprintf(out, ", %s=%.*f", FIGURES[f], FIGURES[f][0] == 'e' ? 2 : 4, *figure);
            }
        }
        fputc('\n', out);
        heading = "";
    }
}

static const char *method_name(const im_result *result, size_t method)
{
    return im_result_text_at(result, "methods/name", method);
}

static int column_width(const char *heading)
{
    return strlen(heading) > 5 ? (int)strlen(heading) : 5;
}

static void print_method_cell(FILE *out, const im_result *result, const char *sex, const char *name,
                              size_t cell, int width)
{
    const double value = find(result, "methods", sex, name, NULL)[cell];
    if (isnan(value)) {
        fprintf(out, " %*s", width, "-");
    } else {
        fprintf(out, " %*.*f", width, name[0] == 'e' ? 1 : 3, value);
    }
}

/* The fit has no count of warnings, because they are printed in full. */
static bool has_answer(const im_result *result, const char *sex, size_t method, size_t methods)
{
    size_t cells = 0;
    const double *warnings = find(result, "methods", sex, "warnings", &cells);
    bool any = method == 0;
    for (size_t cell = method; cell < cells; cell += methods) {
        any = any || !isnan(warnings[cell]);
    }
    return any;
}

static const char *doubt_mark(const im_result *result, const char *sex, size_t cell)
{
    return find(result, "methods", sex, "warnings", NULL)[cell] > 0.0 ? "*" : "";
}

/* A line for each method. */
static void print_methods_of_pair(FILE *out, const im_result *result, const char *sex,
                                  size_t methods)
{
    static const char *const MEASURES[] = {"e0", "e10", "45q15", "e60", "15q60", "completeness"};
    enum { MEASURE_COUNT = sizeof MEASURES / sizeof *MEASURES };
    const double *completeness = find(result, "methods", sex, "completeness", NULL);
    size_t measures = MEASURE_COUNT - 1;
    for (size_t method = 0; method < methods; method++) {
        measures = isnan(completeness[method]) ? measures : MEASURE_COUNT;
    }
    fprintf(out, "  %ss:%*s", sex, 17 - (int)strlen(sex), "");
    for (size_t m = 0; m < measures; m++) {
        fprintf(out, "  %*s", column_width(MEASURES[m]), MEASURES[m]);
    }
    fputc('\n', out);
    for (size_t method = 0; method < methods; method++) {
        if (!has_answer(result, sex, method, methods)) {
            continue;
        }
        fprintf(out, "  %1s %-17s", doubt_mark(result, sex, method), method_name(result, method));
        for (size_t m = 0; m < measures; m++) {
            print_method_cell(out, result, sex, MEASURES[m], method, column_width(MEASURES[m]) + 1);
        }
        fputc('\n', out);
    }
}

/* A line for each interval, of the one figure that all the methods give. */
static void print_methods_of_series(FILE *out, const im_result *result, const char *sex,
                                    size_t methods)
{
    size_t intervals = 0;
    const double *from = im_result_array(result, "from", &intervals);
    for (size_t line = 0; line <= intervals; line++) {
        if (line == 0) {
            fprintf(out, "  %ss:%*s", sex, 13 - (int)strlen(sex), "");
        } else {
            fprintf(out, "    from %-8.6g", from[line - 1]);
        }
        for (size_t method = 0; method < methods; method++) {
            const char *name = method_name(result, method);
            const int width = column_width(name);
            const bool is_shown = has_answer(result, sex, method, methods);
            if (is_shown && line == 0) {
                fprintf(out, " %*s ", width, name);
            } else if (is_shown) {
                const size_t cell = (line - 1) * methods + method;
                print_method_cell(out, result, sex, "15q60", cell, width);
                fprintf(out, "%1s", doubt_mark(result, sex, cell));
            }
        }
        fputc('\n', out);
    }
}

static const char *failure_of(const im_result *result, size_t method)
{
    const char *male = im_result_text_at(result, "methods/male/failure", method);
    const char *female = im_result_text_at(result, "methods/female/failure", method);
    return male != NULL && male[0] != '\0' ? male : female != NULL ? female : "";
}

/* Like print_without_cohorts, it has no word by which scripts find the estimates. */
static void print_methods(FILE *out, const im_result *result, bool is_series)
{
    size_t methods = 0;
    while (method_name(result, methods) != NULL) {
        methods++;
    }
    if (methods == 0) {
        return;
    }
    fprintf(out, "%s (* warns of its own answer; run it with --method):\n",
            is_series ? "  15q60 by each method" : "\n  By each method");
    for (size_t s = 0; s < 2; s++) {
        if (find(result, "methods", SEXES[s], "warnings", NULL) != NULL) {
            (is_series ? print_methods_of_series : print_methods_of_pair)(out, result, SEXES[s],
                                                                          methods);
        }
    }
    const char *before = "  No answer from ";
    for (size_t method = 0; method < methods; method++) {
        const char *reason = failure_of(result, method);
        if (reason[0] != '\0') {
            const bool is_shared = strcmp(reason, failure_of(result, method + 1)) == 0;
            fprintf(out, "%s%s", before, method_name(result, method));
            before = is_shared ? ", " : "  No answer from ";
            if (!is_shared) {
                fprintf(out, ": %s\n", reason);
            }
        }
    }
    fputs(is_series ? "\n" : "", out);
}

void print_summary(FILE *out, const im_result *result)
{
    const char *label = im_result_text(result, "comparison@label");
    if (im_result_text(result, "@method") != NULL) {
        print_method(out, result);
        print_fit(out, result, SEXES[0]);
        print_fit(out, result, SEXES[1]);
        if (im_result_array(result, "patch", NULL) != NULL) {
            return; /* each patch has its figure among the remarks */
        }
        if (im_result_array(result, "@series", NULL) != NULL) {
            print_series(out, result);
            print_methods(out, result, true);
            return;
        }
        fprintf(out, "\n  %-14s %9s   %-*s%s\n", "", "estimate", label != NULL ? 19 : 0,
                "95% interval", label != NULL ? label : "");
    }
    for (size_t s = 0; s < sizeof SEXES / sizeof *SEXES; s++) {
        print_first_expectancy(out, result, SEXES[s]);
        for (size_t f = 0; f < FIGURE_COUNT; f++) {
            const double *figure = find(result, "summary", SEXES[s], FIGURES[f], NULL);
            if (figure != NULL && !isnan(*figure)) {
                print_figure(out, SEXES[s], FIGURES[f], figure,
                             find(result, "summary/comparison", SEXES[s], FIGURES[f], NULL));
            }
        }
        const double *old_age = find(result, "summary", SEXES[s], "15q60", NULL);
        if (old_age != NULL) {
            print_figure(out, SEXES[s], "15q60", old_age, NULL);
        }
    }
    print_completeness(out, result);
    const char *heading = "\n  Coverage of the second census, relative to the first:\n";
    for (size_t s = 0; s < 2; s++) {
        print_share(out, result, SEXES[s], "coverage", &heading);
    }
    print_without_cohorts(out, result);
    print_methods(out, result, false);
    fputc('\n', out);
}
