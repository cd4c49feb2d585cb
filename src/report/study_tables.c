/* The tables of a study, each with a row for every case. */
#include "report/study.h"

#include <string.h>

enum { MOST_COLUMNS = 16, SIGNIFICANT = -1, MOST_UNFOLDED = 12 };

typedef struct {
    const char *heading;
    im_values by_case, slopes;
    int decimals; /* or SIGNIFICANT */
} column;

typedef struct {
    size_t count;
    column columns[MOST_COLUMNS];
} table;

/* Passes over a column without a number. */
static void add_column(table *to, column added)
{
    double range[2] = {NAN, NAN};
    im_values_widen(range, added.by_case, -INFINITY, INFINITY);
    if (!isnan(range[0]) && to->count < MOST_COLUMNS) {
        to->columns[to->count++] = added;
    }
}

static const char *name_case(const im_study_view *study, size_t index)
{
    const char *others = im_study_series_label(study, study->series[index]);
    return im_phrase(study->page->pool, "%s%s%s", im_study_case_label(study, index),
                     others[0] != '\0' ? "; " : "", others);
}

static void put_slopes(im_page *page, const table *shown, size_t series)
{
    bool any = false;
    for (size_t c = 0; c < shown->count; c++) {
        any |= isfinite(im_value(shown->columns[c].slopes, series));
    }
    if (any) {
        im_page_row(page, "log-log slope");
    }
    for (size_t c = 0; any && c < shown->count; c++) {
        const double slope = im_value(shown->columns[c].slopes, series);
        im_page_cell(page, isfinite(slope) ? im_page_fixed(page, slope, 2) : "");
    }
}

/* With `from`, which has a case for each case, the rows are those of the pairs. */
static void put_table(const im_study_view *study, const char *caption, const table *shown,
                      im_values from)
{
    im_page *page = study->page;
    const char *headings[MOST_COLUMNS + 1] = {study->varied};
    for (size_t c = 0; c < shown->count; c++) {
        headings[c + 1] = shown->columns[c].heading;
    }
    if (shown->count == 0) {
        return;
    }
    im_page_begin_table(page, caption, headings, shown->count + 1, 1);
    for (size_t i = 0; i < study->count; i++) {
        const double before = im_value(from, i);
        const bool is_pair = before >= 0.0 && before < (double)study->count;
        if (is_pair || from.count == 0) {
            im_page_row(page, im_phrase(page->pool, "%s%s%s%s",
                                        is_pair ? im_study_case_label(study, (size_t)before) : "",
                                        is_pair ? " to " : "", name_case(study, i),
                                        study->failed[i] && !is_pair ? " (failed)" : ""));
            for (size_t c = 0; c < shown->count; c++) {
                const column *of = &shown->columns[c];
                const double value = im_value(of->by_case, i);
                im_page_cell(page, of->decimals == SIGNIFICANT
                                       ? im_page_rounded(page, value, 3)
                                       : im_page_fixed(page, value, of->decimals));
            }
        }
        if (i + 1 == study->count || study->series[i + 1] != study->series[i]) {
            put_slopes(page, shown, study->series[i]);
        }
    }
    im_page_end_table(page);
}

static void list_warnings(const im_study_view *study)
{
    im_page *page = study->page;
    const char *const headings[] = {study->varied, "Warnings"};
    im_page_begin_fold(page, 1, 0, "The warnings of each case");
    im_page_begin_table(page, "Warnings by case", headings, 2, 2);
    for (size_t i = 0; i < study->count; i++) {
        const char *warnings = im_source_text(page->source, "warnings", i, "");
        if (warnings[0] != '\0') {
            im_page_row(page, name_case(study, i));
            im_page_cell(page, warnings);
        }
    }
    im_page_end_table(page);
    im_page_end_fold(page);
}

void im_study_list_outcomes(const im_study_view *study)
{
    im_page *page = study->page;
    const im_source *source = page->source;
    const char *const headings[] = {study->varied, "Outcome", "Runs that failed",
                                    "Runs with warnings"};
    const im_values counts[] = {im_source_values(source, "failed"),
                                im_source_values(source, "warned")};
    if (im_source_text(source, "outcome", 0, NULL) == NULL) {
        return;
    }
    bool any_warning = false;
    im_page_begin_fold(page, study->count, MOST_UNFOLDED, "The outcome of each case");
    im_page_begin_table(page, "Outcomes", headings, sizeof headings / sizeof *headings, 2);
    for (size_t i = 0; i < study->count; i++) {
        im_page_row(page, name_case(study, i));
        im_page_cell(page, im_source_text(source, "outcome", i, "?"));
        for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
            im_page_cell(page, im_page_fixed(page, im_value(counts[c], i), 0));
        }
        any_warning |= im_source_text(source, "warnings", i, "")[0] != '\0';
    }
    im_page_end_table(page);
    im_page_end_fold(page);
    if (any_warning) {
        list_warnings(study);
    }
}

void im_study_list_indicator(const im_study_view *study, const char *name, bool is_exact)
{
    static const char *const MEASURES[][2] = {{"bias", "bias"},
                                              {"absolute_error", "Absolute error"},
                                              {"coverage", "Share held"},
                                              {"width", "Width"},
                                              {"sd", "Standard deviation"}};
    im_page *page = study->page;
    const bool is_long = im_source_number(page->source, "last_age") > 20.0;
    const int decimals = im_is_expectancy(name) && is_long ? 2 : 4;
    const char *truths = "";
    table shown = {0};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const size_t before = shown.count;
        for (size_t m = 0; m < sizeof MEASURES / sizeof *MEASURES; m++) {
            const bool is_share = strcmp(MEASURES[m][0], "coverage") == 0;
            add_column(&shown,
                       (column){m == 0 ? im_phrase(page->pool, "%s: bias", im_sex_title(sex))
                                       : MEASURES[m][1],
                                im_study_values(study, sex, name, MEASURES[m][0], 0),
                                .decimals = is_share   ? 2
                                            : is_exact ? SIGNIFICANT
                                                       : decimals});
        }
        const double truth = im_value(im_study_values(study, sex, name, "truth", 0), 0);
        if (shown.count > before) {
            truths = im_phrase(page->pool, "%s%s%s for %ss", truths, before > 0 ? " and " : "",
                               im_page_fixed(page, truth, decimals), im_sex_name(sex));
        }
    }
    put_table(study, im_phrase(page->pool, "Errors of %s, which is %s", name, truths), &shown,
              (im_values){0});
}

void im_study_list_errors(const im_study_view *study, int sex)
{
    static const char *const OF_SEX[][2] = {{"worst", "Worst error"},
                                            {"rms", "Rms error"},
                                            {"mean", "Mean error"},
                                            {"median", "Median error"},
                                            {"step_error", "Worst due to the step, as estimated"},
                                            {"coverage", "Share covered"},
                                            {"band_width", "Width of the band"}};
    static const char *const OF_CASE[][2] = {
        {"sweeps", "Sweeps"}, {"contraction", "Contraction"}, {"converged", "Share converged"}};
    im_page *page = study->page;
    table shown = {0};
    for (size_t m = 0; m < sizeof OF_SEX / sizeof *OF_SEX; m++) {
        add_column(&shown,
                   (column){OF_SEX[m][1], im_study_values(study, sex, NULL, OF_SEX[m][0], 0),
                            im_study_slopes(study, sex, OF_SEX[m][0], 0), SIGNIFICANT});
    }
    for (size_t m = 0; shown.count > 0 && m < sizeof OF_CASE / sizeof *OF_CASE; m++) {
        add_column(&shown,
                   (column){OF_CASE[m][1], im_source_values(page->source, "%s", OF_CASE[m][0]),
                            .decimals = SIGNIFICANT});
    }
    put_table(study, im_phrase(page->pool, "Cases, %ss", im_sex_name(sex)), &shown, (im_values){0});
}

void im_study_list_orders(const im_study_view *study, int sex)
{
    static const char *const NORMS[][2] = {{"worst", "Worst"},
                                           {"rms", "Rms"},
                                           {"mean", "Mean"},
                                           {"median", "Median"},
                                           {"census_error", "Forward solver"}};
    im_page *page = study->page;
    table shown = {0};
    for (size_t n = 0; n < sizeof NORMS / sizeof *NORMS; n++) {
        add_column(&shown,
                   (column){NORMS[n][1], im_study_values(study, sex, "order", NORMS[n][0], 0),
                            .decimals = 2});
    }
    for (size_t b = 0; im_study_band(study, b) != NULL; b++) {
        add_column(&shown,
                   (column){im_phrase(page->pool, "Ages %s", im_study_band(study, b)),
                            im_study_values(study, sex, "order", "rms_by_band", b), .decimals = 2});
    }
    put_table(study,
              im_phrase(page->pool, "%s, %ss",
                        strcmp(study->varied, "step") == 0 ? "Order between successive steps"
                                                           : "Slope between successive values",
                        im_sex_name(sex)),
              &shown, im_source_values(page->source, "order_from"));
}

void im_study_list_spread(const im_study_view *study, int sex)
{
    static const char *const NAMES[][2] = {
        {"worst", "Worst error"}, {"rms", "Rms error"}, {"coverage", "Share covered"}};
    static const char *const STATISTICS[] = {"sd", "min", "max"};
    im_page *page = study->page;
    table shown = {0};
    for (size_t n = 0; n < sizeof NAMES / sizeof *NAMES; n++) {
        for (size_t s = 0; s < sizeof STATISTICS / sizeof *STATISTICS; s++) {
            add_column(&shown, (column){im_phrase(page->pool, "%s: %s", NAMES[n][1], STATISTICS[s]),
                                        im_study_values(study, sex, STATISTICS[s], NAMES[n][0], 0),
                                        .decimals = SIGNIFICANT});
        }
    }
    if (im_source_number(page->source, "@replicates") > 1.0) {
        put_table(study, im_phrase(page->pool, "Spread over the replicates, %ss", im_sex_name(sex)),
                  &shown, (im_values){0});
    }
}
