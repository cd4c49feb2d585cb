/* The report of a study. Its cases fall into series, within which only the first varied option
 * changes. */
#include "report/sections.h"

#include <string.h>

enum { MOST_CASES = 20000, MOST_NAMED_TICKS = 8 };

static const struct {
    const char *key, *name;
} ERRORS[] = {
    {"worst", "worst"}, {"rms", "rms"}, {"mean", "mean"}, {"census_error", "forward solver"}};
enum { RMS = 1, ERROR_COUNT = sizeof ERRORS / sizeof *ERRORS };

typedef struct {
    im_page *page;
    const char *varied;
    im_values series; /* by case */
    size_t series_count;
    im_values x; /* by case: the option's value or, if it is a word, its place in the list */
    im_axis axis;
} study;

static const char *case_label(const study *cases, size_t index)
{
    return im_source_text(cases->page->source, "label", index, "?");
}

static const char *series_label(const study *cases, size_t index)
{
    return im_source_text(cases->page->source, "series_label", index, "");
}

static const char *axis_title(const char *option)
{
    static const char *const TITLES[][2] = {
        {"step", "Step (years)"},
        {"time", "Interval T (years)"},
        {"noise", "Noise (relative standard deviation)"},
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

static bool has_slope(const study *cases)
{
    const im_source *source = cases->page->source;
    return isfinite(im_source_number(source, "male/slope/rms")) ||
           isfinite(im_source_number(source, "female/slope/rms"));
}

/* Positive numbers go on a logarithmic axis, and other numbers on a linear one. Words are set out
 * evenly, in the order given; so are the values of a power law that starts from zero. */
static void lay_out_axis(study *cases)
{
    im_pool *pool = cases->page->pool;
    const im_values value = im_source_values(cases->page->source, "value");
    double *places = im_pool_doubles(pool, cases->series.count);
    size_t per_series = 0;
    bool positive = true;
    bool linear = !has_slope(cases);
    for (size_t i = 0; places != NULL && i < cases->series.count; i++) {
        const bool continues = i > 0 && cases->series.at[i] == cases->series.at[i - 1];
        places[i] = continues ? places[i - 1] + 1.0 : 0.0;
        per_series += places[i] == (double)i;
        positive = positive && im_value(value, i) > 0.0;
        linear = linear && isfinite(im_value(value, i));
    }
    cases->x = positive || linear ? value : im_values_of(places, cases->series.count);
    cases->axis = (im_axis){axis_title(cases->varied), .logarithmic = positive, .marked = cases->x};
    const bool named = positive ? per_series <= MOST_NAMED_TICKS : !linear;
    for (size_t i = 0; named && i < per_series; i++) {
        im_texts_add(&cases->axis.names, pool, case_label(cases, i));
    }
}

/* The cases of one series, by rising x. */
static im_series curve(const study *cases, size_t series, im_values y, size_t colour)
{
    double *xs = im_pool_doubles(cases->page->pool, cases->series.count);
    double *ys = im_pool_doubles(cases->page->pool, cases->series.count);
    size_t count = 0;
    for (size_t i = 0; xs != NULL && ys != NULL && i < cases->series.count; i++) {
        if (cases->series.at[i] == (double)series) {
            size_t at = count++;
            for (; at > 0 && xs[at - 1] > im_value(cases->x, i); at--) {
                xs[at] = xs[at - 1];
                ys[at] = ys[at - 1];
            }
            xs[at] = im_value(cases->x, i);
            ys[at] = im_value(y, i);
        }
    }
    return (im_series){IM_JOINED_DOTS,
                       im_colour(colour),
                       cases->series_count > 1 ? series_label(cases, series) : NULL,
                       {count, xs},
                       .y = {count, ys}};
}

static void add_each_series(const study *cases, im_values y, im_panel *panel)
{
    for (size_t series = 0; series < cases->series_count && series < IM_MOST_SERIES; series++) {
        im_panel_add(panel, curve(cases, series, y, series));
    }
}

static im_values errors_of(const study *cases, int sex, size_t norm)
{
    return im_source_values(cases->page->source, "%s/%s", im_sex_name(sex), ERRORS[norm].key);
}

static double slope_of(const study *cases, int sex, size_t norm, size_t series)
{
    return im_value(
        im_source_values(cases->page->source, "%s/slope/%s", im_sex_name(sex), ERRORS[norm].key),
        series);
}

/* One series is shown in every norm, and several in the root mean square alone. */
static void put_errors(const study *cases)
{
    const bool single = cases->series_count == 1;
    const size_t curves = single ? ERROR_COUNT : cases->series_count;
    im_figure figure = {"errors", "Error of the recovered hazard", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_panel panel = {
            im_sex_title(sex), cases->axis,
            .y = {single ? "Relative error" : "Relative error (rms)", .logarithmic = true}};
        for (size_t i = 0; i < curves && i < IM_MOST_SERIES; i++) {
            const size_t norm = single ? i : RMS;
            const size_t series = single ? 0 : i;
            const double slope = slope_of(cases, sex, norm, series);
            im_series line = curve(cases, series, errors_of(cases, sex, norm), i);
            line.label = single ? ERRORS[norm].name : line.label;
            if (isfinite(slope)) {
                line.label = im_phrase(cases->page->pool, "%s: slope %.2f", line.label, slope);
            }
            im_panel_add(&panel, line);
        }
        im_figure_add(&figure, &panel);
    }
    im_page_figure(cases->page, &figure,
                   cases->axis.logarithmic
                       ? "Both axes are logarithmic: a slope p means that the error goes as the "
                         "p-th power of the option. Slopes are fitted by least squares."
                       : "The vertical axis is logarithmic.");
}

static void put_errors_by_age(const study *cases)
{
    im_page *page = cases->page;
    const im_values band = im_source_values(page->source, "band");
    im_figure figure = {"errors-by-age", "Error by age band", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_rows errors = im_source_rows(page->source, "%s/rms_by_band", im_sex_name(sex));
        im_panel panel = {im_sex_title(sex), cases->axis,
                          .y = {"Relative error (rms)", .logarithmic = true}};
        for (size_t b = 0; b < band.count && b < IM_MOST_SERIES; b++) {
            double *by_case = im_pool_doubles(page->pool, cases->series.count);
            for (size_t i = 0; by_case != NULL && i < cases->series.count; i++) {
                by_case[i] = im_value(im_row(errors, i), b);
            }
            im_series line = curve(cases, 0, im_values_of(by_case, cases->series.count), b);
            const double end =
                b + 1 < band.count ? band.at[b + 1] : im_source_number(page->source, "last_age");
            line.label = im_phrase(page->pool, "ages %s–%s", im_page_rounded(page, band.at[b], 3),
                                   im_page_rounded(page, end, 3));
            im_panel_add(&panel, line);
        }
        im_figure_add(&figure, &panel);
    }
    im_page_figure(page, &figure,
                   cases->series_count > 1
                       ? im_phrase(page->pool, "For the first series, %s.", series_label(cases, 0))
                       : "The root mean square within each band of ages.");
}

static void put_coverage(const study *cases)
{
    im_page *page = cases->page;
    im_figure figure = {"coverage", "How often the band holds the truth", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_values share = im_source_values(page->source, "%s/coverage", im_sex_name(sex));
        im_panel panel = {im_sex_title(sex), cases->axis,
                          .y = {"Ages covered (percent)", .from_zero = true}};
        add_each_series(cases, im_values_scaled(page->pool, share, 100.0, 0.0), &panel);
        im_panel_add(&panel, (im_series){IM_LEVEL, IM_BLACK, "nominal 95%",
                                         .y = im_values_pair(page->pool, 95.0, NAN)});
        im_figure_add(&figure, &panel);
    }
    im_page_figure(page, &figure, "The share of ages at which the truth lies inside the 95% band.");
}

static void put_sweeps(const study *cases)
{
    im_page *page = cases->page;
    im_figure figure = {"sweeps", .title = "Speed of the successive approximations"};
    im_panel contraction = {"Contraction", cases->axis,
                            .y = {"Factor per sweep", .logarithmic = true}};
    im_panel sweeps = {"Sweeps", cases->axis, .y = {"Number", .whole = true, .from_zero = true}};
    add_each_series(cases, im_source_values(page->source, "contraction"), &contraction);
    add_each_series(cases, im_source_values(page->source, "sweeps"), &sweeps);
    im_panel_add(&contraction,
                 (im_series){IM_LEVEL, IM_BLACK, .y = im_values_pair(page->pool, 1.0, NAN)});
    im_figure_add(&figure, &contraction);
    im_figure_add(&figure, &sweeps);
    im_page_figure(page, &figure,
                   "Each sweep multiplies the change of the hazard by about the contraction "
                   "factor. The plain scheme converges while it is below 1.");
}

static const char *indicator_name(const study *cases, size_t index)
{
    return index < IM_MOST_PANELS / IM_SEXES
               ? im_source_text(cases->page->source, "indicator", index, NULL)
               : NULL;
}

static im_values indicator_values(const study *cases, int sex, const char *indicator,
                                  const char *measure)
{
    return im_source_values(cases->page->source, "%s/%s/%s", im_sex_name(sex), indicator, measure);
}

static bool is_expectancy(const char *indicator)
{
    return indicator[0] == 'e';
}

static void put_bias(const study *cases)
{
    im_pool *pool = cases->page->pool;
    im_figure figure = {"bias", .title = "Bias of the life table"};
    const char *name = NULL;
    for (size_t i = 0; (name = indicator_name(cases, i)) != NULL; i++) {
        for (int sex = 0; sex < IM_SEXES; sex++) {
            im_panel panel = {
                im_phrase(pool, "%s, %s", im_sex_title(sex), name), cases->axis,
                .y = {.title = is_expectancy(name) ? "Bias (years)" : "Bias (probability)"}};
            add_each_series(cases, indicator_values(cases, sex, name, "bias"), &panel);
            im_panel_add(&panel,
                         (im_series){IM_LEVEL, IM_BLACK, .y = im_values_pair(pool, 0.0, NAN)});
            im_figure_add(&figure, &panel);
        }
    }
    im_page_figure(cases->page, &figure,
                   "The estimate less the truth, as a mean over the replicates. The tables add the "
                   "mean absolute error, and the share of the 95% intervals that hold the truth.");
}

static void put_case_row(const study *cases, size_t index, size_t series)
{
    const char *others = series_label(cases, series);
    im_page_row(cases->page, im_phrase(cases->page->pool, "%s%s%s", case_label(cases, index),
                                       others[0] != '\0' ? "; " : "", others));
}

static void put_indicator_table(const study *cases, const char *name)
{
    static const char *const MEASURES[] = {"bias", "absolute_error", "coverage"};
    im_page *page = cases->page;
    const char *const headings[] = {cases->varied, "Males: bias",   "Absolute error",
                                    "Share held",  "Females: bias", "Absolute error",
                                    "Share held"};
    const int decimals = is_expectancy(name) ? 2 : 4;
    const char *truth[IM_SEXES];
    for (int sex = 0; sex < IM_SEXES; sex++) {
        truth[sex] =
            im_page_fixed(page, im_value(indicator_values(cases, sex, name, "truth"), 0), decimals);
    }
    im_page_begin_table(page,
                        im_phrase(page->pool,
                                  "Errors of %s, which is %s for males and %s for females", name,
                                  truth[IM_MALE], truth[IM_FEMALE]),
                        headings, sizeof headings / sizeof *headings, 1);
    for (size_t i = 0, series = 0; i < cases->series.count; i++) {
        put_case_row(cases, i, series);
        for (int sex = 0; sex < IM_SEXES; sex++) {
            for (size_t m = 0; m < 3; m++) {
                const double value = im_value(indicator_values(cases, sex, name, MEASURES[m]), i);
                im_page_cell(page, im_page_fixed(page, value, m < 2 ? decimals : 2));
            }
        }
        series += im_value(cases->series, i + 1) != cases->series.at[i];
    }
    im_page_end_table(page);
}

static void put_cases(const study *cases, int sex)
{
    im_page *page = cases->page;
    const im_values columns[] = {errors_of(cases, sex, 0),
                                 errors_of(cases, sex, 1),
                                 errors_of(cases, sex, 2),
                                 im_source_values(page->source, "%s/coverage", im_sex_name(sex)),
                                 im_source_values(page->source, "sweeps"),
                                 im_source_values(page->source, "contraction"),
                                 im_source_values(page->source, "converged")};
    const char *const headings[] = {cases->varied, "Worst error",    "Rms error",
                                    "Mean error",  "Share covered",  "Sweeps",
                                    "Contraction", "Share converged"};
    if (columns[RMS].count == 0) {
        return;
    }
    im_page_begin_table(page, im_phrase(page->pool, "Cases, %ss", im_sex_name(sex)), headings,
                        sizeof headings / sizeof *headings, 1);
    size_t series = 0;
    for (size_t i = 0; i < cases->series.count; i++) {
        put_case_row(cases, i, series);
        for (size_t c = 0; c < sizeof columns / sizeof *columns; c++) {
            im_page_cell(page, im_page_rounded(page, im_value(columns[c], i), 3));
        }
        const bool ends_series = im_value(cases->series, i + 1) != cases->series.at[i];
        if (ends_series && isfinite(slope_of(cases, sex, RMS, series))) {
            im_page_row(page, "log-log slope");
            for (size_t c = 0; c < sizeof columns / sizeof *columns; c++) {
                im_page_cell(page, c + 1 < ERROR_COUNT
                                       ? im_page_fixed(page, slope_of(cases, sex, c, series), 2)
                                       : "");
            }
        }
        series += ends_series;
    }
    im_page_end_table(page);
}

void im_report_study(im_page *page)
{
    study cases = {page, im_source_text(page->source, "@varied", 0, "option"),
                   .series = im_source_values(page->source, "series")};
    if (cases.series.count == 0 || cases.series.count > MOST_CASES) {
        return;
    }
    for (size_t i = 0; i < cases.series.count; i++) {
        cases.series_count += im_value(cases.series, i + 1) != cases.series.at[i];
    }
    lay_out_axis(&cases);
    if (cases.series_count > IM_MOST_SERIES) {
        im_put_element(page->out, "p",
                       im_phrase(page->pool, "The figures show the first %d of the %zu series.",
                                 IM_MOST_SERIES, cases.series_count));
    }
    if (im_source_number(page->source, "@exact") != 1.0) {
        put_bias(&cases);
    }
    for (size_t i = 0; indicator_name(&cases, i) != NULL; i++) {
        put_indicator_table(&cases, indicator_name(&cases, i));
    }
    put_errors(&cases);
    put_errors_by_age(&cases);
    put_coverage(&cases);
    put_sweeps(&cases);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        put_cases(&cases, sex);
    }
}
