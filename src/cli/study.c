/* invert-mortality study */
#include "cli.h"

#include <math.h>

static im_status create(const request *asked, im_job **job, im_error *error)
{
    return im_study_create(asked->files[0], asked->options, job, error);
}

static const double *find(const im_result *result, const char *sex, const char *name)
{
    char path[64];
    snprintf(path, sizeof path, "%s/%s", sex, name);
    return im_result_array(result, path, NULL);
}

static void print_number(FILE *out, double value, bool is_error)
{
    if (isnan(value)) {
        fprintf(out, " %9s", "-");
    } else if (is_error) {
        fprintf(out, " %9.2e", value);
    } else {
        fprintf(out, " %9.3g", value);
    }
}

/* The cases from `first` to below `end` make up one series. */
static void print_errors(FILE *out, const im_result *result, const char *sex, size_t series,
                         size_t first, size_t end)
{
    static const char *const NORMS[] = {"worst", "rms", "mean", "census_error"};
    size_t bands = 0;
    const double *band = im_result_array(result, "band", &bands);
    fprintf(out, "\n%-16s %9s %9s %9s %9s %9s  rms from age", sex, "worst", "rms", "mean", "census",
            "coverage");
    fprintf(out, "\n%-66s", im_result_text(result, "@varied"));
    for (size_t b = 0; b < bands; b++) {
        print_number(out, band[b], false);
    }
    for (size_t c = first; c < end; c++) {
        fprintf(out, "\n  %-14s", im_result_text_at(result, "label", c));
        for (size_t n = 0; n < 4; n++) {
            print_number(out, find(result, sex, NORMS[n])[c], true);
        }
        print_number(out, find(result, sex, "coverage")[c], false);
        for (size_t b = 0; b < bands; b++) {
            print_number(out, find(result, sex, "rms_by_band")[c * bands + b], true);
        }
    }
    fprintf(out, "\n  %-14s", "log-log slope");
    for (size_t n = 0; n < 4; n++) {
        char name[32];
        snprintf(name, sizeof name, "slope/%s", NORMS[n]);
        print_number(out, find(result, sex, name)[series], false);
    }
    fputc('\n', out);
}

static double indicator_value(const im_result *result, const char *sex, const char *indicator,
                              const char *measure, size_t index)
{
    char name[48];
    snprintf(name, sizeof name, "%s/%s", indicator, measure);
    return find(result, sex, name)[index];
}

static void print_fixed(FILE *out, double value, int width, int decimals)
{
    if (isnan(value)) {
        fprintf(out, " %*s", width, "-");
    } else {
        fprintf(out, " %*.*f", width, decimals, value);
    }
}

/* Life expectancies, in years, have two decimals, and probabilities four. */
static void print_indicators(FILE *out, const im_result *result, const char *sex, size_t first,
                             size_t end)
{
    const char *name = NULL;
    fprintf(out, "\n%-22s", sex);
    for (size_t i = 0; (name = im_result_text_at(result, "indicator", i)) != NULL; i++) {
        fprintf(out, " %8s, truly", name);
        print_fixed(out, indicator_value(result, sex, name, "truth", 0), 6, name[0] == 'e' ? 2 : 4);
    }
    fprintf(out, "\n%-22s", im_result_text(result, "@varied"));
    for (size_t i = 0; im_result_text_at(result, "indicator", i) != NULL; i++) {
        fprintf(out, " %9s %7s %4s", "bias", "|error|", "held");
    }
    for (size_t c = first; c < end; c++) {
        fprintf(out, "\n  %-20s", im_result_text_at(result, "label", c));
        for (size_t i = 0; (name = im_result_text_at(result, "indicator", i)) != NULL; i++) {
            const int decimals = name[0] == 'e' ? 2 : 4;
            print_fixed(out, indicator_value(result, sex, name, "bias", c), 9, decimals);
            print_fixed(out, indicator_value(result, sex, name, "absolute_error", c), 7, decimals);
            print_fixed(out, indicator_value(result, sex, name, "coverage", c), 4, 2);
        }
    }
    fputc('\n', out);
}

static void print_iteration(FILE *out, const im_result *result, size_t first, size_t end)
{
    static const char *const NAMES[] = {"sweeps", "contraction", "converged", "accelerated"};
    fprintf(out, "\n%-16s %9s %9s %9s %9s", "iteration", "sweeps", "factor", "converged",
            "Anderson");
    for (size_t c = first; c < end; c++) {
        fprintf(out, "\n  %-14s", im_result_text_at(result, "label", c));
        for (size_t n = 0; n < 4; n++) {
            print_number(out, im_result_array(result, NAMES[n], NULL)[c], false);
        }
    }
    fputs("\n\n", out);
}

static void print_study(FILE *out, const im_result *result)
{
    static const char *const SEXES[] = {"male", "female"};
    size_t cases = 0;
    const double *series = im_result_array(result, "series", &cases);
    fprintf(out, "Relative error of the hazard up to age %.4g; mean of %.0f for each case\n",
            *im_result_array(result, "last_age", NULL),
            *im_result_array(result, "@replicates", NULL));
    for (size_t first = 0, end = 0, number = 0; first < cases; first = end, number++) {
        while (end < cases && series[end] == series[first]) {
            end++;
        }
        const char *label = im_result_text_at(result, "series_label", number);
        if (label[0] != '\0') {
            fprintf(out, "== %s\n", label);
        }
        for (size_t s = 0; s < 2; s++) {
            if (find(result, SEXES[s], "worst") != NULL) {
                print_errors(out, result, SEXES[s], number, first, end);
            }
        }
        for (size_t s = 0; s < 2; s++) {
            if (find(result, SEXES[s], "e0/truth") != NULL) {
                print_indicators(out, result, SEXES[s], first, end);
            }
        }
        print_iteration(out, result, first, end);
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
