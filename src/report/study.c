/* The report of a study: how its cases are laid out, and the order of its parts. */
#include "report/study.h"

#include "report/sections.h"

#include <string.h>

enum { MOST_CASES = 20000, MOST_NAMED_TICKS = 8 };

const char *im_study_case_label(const im_study_view *study, size_t index)
{
    return im_source_text(study->page->source, "label", index, "?");
}

const char *im_study_series_label(const im_study_view *study, size_t series)
{
    return im_source_text(study->page->source, "series_label", series, "");
}

im_values im_study_values(const im_study_view *study, int sex, const char *folder, const char *name,
                          size_t column)
{
    const im_source *source = study->page->source;
    char path[128];
    snprintf(path, sizeof path, "%s/%s%s%s", im_sex_name(sex), folder != NULL ? folder : "",
             folder != NULL ? "/" : "", name);
    if (strstr(name, "_by_band") == NULL) {
        return im_source_values(source, "%s", path);
    }
    const im_rows matrix = im_source_rows(source, "%s", path);
    double *values = im_pool_doubles(study->page->pool, matrix.rows);
    for (size_t i = 0; values != NULL && i < matrix.rows; i++) {
        values[i] = im_value(im_row(matrix, i), column);
    }
    return im_values_of(values, matrix.rows);
}

im_values im_study_slopes(const im_study_view *study, int sex, const char *name, size_t column)
{
    const im_values stored = im_study_values(study, sex, "slope", name, column);
    double *slopes = im_pool_doubles(study->page->pool, study->series_count);
    for (size_t s = 0; slopes != NULL && s < study->series_count; s++) {
        slopes[s] = study->has_fit[s] ? im_value(stored, s) : NAN;
    }
    return im_values_of(slopes, study->series_count);
}

const char *im_study_band(const im_study_view *study, size_t band)
{
    im_page *page = study->page;
    const im_values start = im_source_values(page->source, "band");
    if (band >= start.count || band >= IM_COLOURS) {
        return NULL;
    }
    const double end =
        band + 1 < start.count ? start.at[band + 1] : im_source_number(page->source, "last_age");
    return im_phrase(page->pool, "%s–%s", im_page_rounded(page, start.at[band], 3),
                     im_page_rounded(page, end, 3));
}

const char *im_study_indicator(const im_study_view *study, size_t index)
{
    return index < IM_MOST_PANELS / IM_SEXES
               ? im_source_text(study->page->source, "indicator", index, NULL)
               : NULL;
}

static const char *axis_title(const char *option)
{
    static const char *const TITLES[][2] = {
        {"step", "Step (years)"},
        {"time", "Interval T (years)"},
        {"noise", "Noise (relative standard deviation)"},
        {"first-noise", "First census: noise (relative standard deviation)"},
        {"population", "Population (persons)"},
        {"smoothing", "Smoothing"},
        {"start", "Starting hazard (per year)"},
        {"mating-strength", "Mating strength (factor)"},
        {"undercount", "Undercount (share missed)"},
        {"child-omission", "Infants omitted (share)"},
        {"overstatement", "Overstatement at age 80 (years)"},
        {"heaping", "Heaping (share who round at 40)"},
        {"second-undercount", "Second census: undercount (share missed)"},
        {"second-child-omission", "Second census: infants omitted (share)"},
        {"second-overstatement", "Second census: overstatement at 80 (years)"},
        {"second-heaping", "Second census: heaping (share who round at 40)"},
        {"migration-rate", "Net migration (per head and year)"}};
    for (size_t i = 0; i < sizeof TITLES / sizeof *TITLES; i++) {
        if (strcmp(option, TITLES[i][0]) == 0) {
            return TITLES[i][1];
        }
    }
    return option;
}

static bool has_slope(const im_study_view *study)
{
    const im_source *source = study->page->source;
    return isfinite(im_source_number(source, "male/slope/rms")) ||
           isfinite(im_source_number(source, "female/slope/rms"));
}

/* Positive numbers go on a logarithmic axis, and other numbers on a linear one. Words are set out
 * evenly, in the order given; so are the values of a power law that starts from zero. */
static void lay_out_axis(im_study_view *study)
{
    im_pool *pool = study->page->pool;
    const im_values value = im_source_values(study->page->source, "value");
    double *places = im_pool_doubles(pool, study->count);
    size_t per_series = 0;
    bool positive = true;
    bool linear = !has_slope(study);
    for (size_t i = 0; places != NULL && i < study->count; i++) {
        const bool continues = i > 0 && study->series[i] == study->series[i - 1];
        places[i] = continues ? places[i - 1] + 1.0 : 0.0;
        per_series += places[i] == (double)i;
        positive = positive && im_value(value, i) > 0.0;
        linear = linear && isfinite(im_value(value, i));
    }
    study->x = positive || linear ? value : im_values_of(places, study->count);
    study->axis = (im_axis){axis_title(study->varied), .logarithmic = positive, .marked = study->x};
    const bool named = positive ? per_series <= MOST_NAMED_TICKS : !linear;
    for (size_t i = 0; named && i < per_series; i++) {
        im_texts_add(&study->axis.names, pool, im_study_case_label(study, i));
    }
}

/* A file without "in_slope" has slopes that were fitted to the failed cases too. */
static bool sort_into_series(im_study_view *study, im_values stored)
{
    im_page *page = study->page;
    const im_values converged = im_source_values(page->source, "converged");
    const bool avoids_failures = im_source_values(page->source, "in_slope").count > 0;
    study->series = im_pool_alloc(page->pool, study->count, sizeof *study->series);
    study->failed = im_pool_alloc(page->pool, study->count, sizeof *study->failed);
    study->has_fit = im_pool_alloc(page->pool, study->count, sizeof *study->has_fit);
    if (study->series == NULL || study->failed == NULL || study->has_fit == NULL) {
        return false;
    }
    for (size_t i = 0; i < study->count; i++) {
        if (i == 0 || stored.at[i] != stored.at[i - 1]) {
            study->has_fit[study->series_count++] = true;
        }
        study->series[i] = study->series_count - 1;
        study->failed[i] = i < converged.count && converged.at[i] != 1.0;
        study->has_fit[study->series[i]] &= avoids_failures || !study->failed[i];
    }
    return true;
}

void im_report_study(im_page *page)
{
    const im_values series = im_source_values(page->source, "series");
    im_study_view study = {page, im_source_text(page->source, "@varied", 0, "option"),
                           .count = series.count};
    if (study.count == 0 || study.count > MOST_CASES || !sort_into_series(&study, series)) {
        return;
    }
    lay_out_axis(&study);
    if (study.series_count > IM_MOST_SERIES) {
        im_page_paragraph(page,
                          im_phrase(page->pool, "The figures show the first %d of the %zu series.",
                                    IM_MOST_SERIES, study.series_count));
    }
    const bool is_exact = im_source_number(page->source, "@exact") == 1.0;
    im_study_list_outcomes(&study);
    page->heading = "The hazard";
    im_study_plot_hazard(&study);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_study_list_errors(&study, sex);
        im_study_list_orders(&study, sex);
        im_study_list_spread(&study, sex);
    }
    im_study_plot_bands(&study, !is_exact);
    page->heading = "The life table";
    if (!is_exact) {
        im_study_plot_indicators(&study);
    }
    for (size_t i = 0; im_study_indicator(&study, i) != NULL; i++) {
        im_study_list_indicator(&study, im_study_indicator(&study, i), is_exact);
    }
    page->heading = "The iteration";
    im_study_plot_sweeps(&study);
    page->heading = NULL;
}
