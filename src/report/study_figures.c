/* The figures of a study. No line passes through a failed case: it stands alone, as a ring. */
#include "report/study.h"

/* The values of the cases that failed, or of those that did not; NaN for the rest. */
static im_values of_cases(const im_study_view *study, im_values y, bool failed)
{
    double *kept = im_pool_doubles(study->page->pool, study->count);
    for (size_t i = 0; kept != NULL && i < study->count; i++) {
        kept[i] = study->failed[i] == failed ? im_value(y, i) : NAN;
    }
    return im_values_of(kept, study->count);
}

/* The values of one series, by rising x. */
static im_values along(const im_study_view *study, size_t series, im_values y)
{
    double *xs = im_pool_doubles(study->page->pool, study->count);
    double *ys = im_pool_doubles(study->page->pool, study->count);
    size_t count = 0;
    for (size_t i = 0; xs != NULL && ys != NULL && i < study->count; i++) {
        if (study->series[i] == series) {
            size_t at = count++;
            for (; at > 0 && xs[at - 1] > im_value(study->x, i); at--) {
                xs[at] = xs[at - 1];
                ys[at] = ys[at - 1];
            }
            xs[at] = im_value(study->x, i);
            ys[at] = im_value(y, i);
        }
    }
    return (im_values){count, ys};
}

static im_series curve(const im_study_view *study, size_t series, im_values y, size_t colour)
{
    return (im_series){IM_JOINED_DOTS, im_colour(colour),
                       study->series_count > 1 ? im_study_series_label(study, series) : NULL,
                       along(study, series, study->x),
                       .y = along(study, series, of_cases(study, y, false))};
}

static im_series with_slope(const im_study_view *study, im_series line, double slope)
{
    if (isfinite(slope)) {
        line.label = im_phrase(study->page->pool, "%s: slope %.2f", line.label, slope);
    }
    return line;
}

/* A measure by case, with its least and its greatest value over the replicates. */
typedef struct {
    im_values mean, least, most;
    im_values slopes; /* by series, if the legend is to give them */
} measure;

static measure measure_of(const im_study_view *study, int sex, const char *name, size_t column)
{
    return (measure){im_study_values(study, sex, NULL, name, column),
                     im_study_values(study, sex, "min", name, column),
                     .most = im_study_values(study, sex, "max", name, column)};
}

static measure in_percent(im_pool *pool, measure share)
{
    return (measure){im_values_scaled(pool, share.mean, 100.0, 0.0),
                     im_values_scaled(pool, share.least, 100.0, 0.0),
                     .most = im_values_scaled(pool, share.most, 100.0, 0.0)};
}

static bool has_replicates(const im_study_view *study)
{
    return im_source_number(study->page->source, "@replicates") > 1.0;
}

static void add_spread(const im_study_view *study, size_t series, measure of, size_t colour,
                       im_panel *panel)
{
    im_series band = curve(study, series, of.least, colour);
    band.mark = IM_BAND;
    band.label = NULL;
    band.upper = curve(study, series, of.most, colour).y;
    if (has_replicates(study)) {
        im_panel_add(panel, band);
    }
}

/* A rule at each failed case of the first `series`, and a ring at its value. */
static void add_failures(const im_study_view *study, size_t series, im_values y, im_panel *panel)
{
    double *places = im_pool_doubles(study->page->pool, study->count);
    size_t shown = 0;
    size_t failures = 0;
    for (; places != NULL && shown < study->count && study->series[shown] < series; shown++) {
        places[failures] = im_value(study->x, shown);
        failures += study->failed[shown];
    }
    const im_values rings = of_cases(study, y, true);
    im_panel_add(panel, (im_series){IM_ERROR_BARS, IM_GREY, .x = im_values_of(study->x.at, shown),
                                    .y = im_values_of(rings.at, shown), .hollow = true});
    im_panel_add(panel, (im_series){IM_PLUMB, IM_GREY, "failed", .x = {failures, places}});
}

/* The lines come first, so that they have room and keep their symbols from panel to panel. */
static void add_each_series(const im_study_view *study, measure of, im_series level,
                            im_panel *panel)
{
    for (size_t series = 0; series < study->series_count && series < IM_MOST_SERIES; series++) {
        im_panel_add(panel, with_slope(study, curve(study, series, of.mean, series),
                                       im_value(of.slopes, series)));
    }
    im_panel_add(panel, level);
    add_failures(study, IM_MOST_SERIES, of.mean, panel);
    for (size_t series = 0; series < study->series_count && series < IM_MOST_SERIES; series++) {
        add_spread(study, series, of, series, panel);
    }
}

static im_series level_at(const im_study_view *study, double value, const char *label)
{
    return (im_series){IM_LEVEL, IM_BLACK, label,
                       .y = im_values_pair(study->page->pool, value, NAN)};
}

static void put_figure(const im_study_view *study, const im_figure *figure, const char *caption,
                       bool shows_spread)
{
    bool any_failed = false;
    for (size_t i = 0; i < study->count; i++) {
        any_failed |= study->failed[i];
    }
    const im_source *source = study->page->source;
    const bool is_stored = im_source_values(source, "male/min/rms").count > 0 ||
                           im_source_values(source, "female/min/rms").count > 0;
    im_page_figure(
        study->page, figure,
        im_phrase(study->page->pool, "%s%s%s", caption,
                  shows_spread && is_stored && has_replicates(study)
                      ? " The shading runs from the lowest replicate to the highest."
                      : "",
                  any_failed ? " A ring is a case with a failed run, which no line uses." : ""));
}

static void add_every_norm(const im_study_view *study, int sex, im_panel *panel)
{
    static const char *const NORMS[][2] = {{"worst", "worst"},
                                           {"rms", "rms"},
                                           {"mean", "mean"},
                                           {"census_error", "forward solver"},
                                           {"median", "median"}};
    for (size_t n = 0; n < sizeof NORMS / sizeof *NORMS; n++) {
        im_series line = curve(study, 0, im_study_values(study, sex, NULL, NORMS[n][0], 0), n);
        line.label = NORMS[n][1];
        im_panel_add(panel, with_slope(study, line,
                                       im_value(im_study_slopes(study, sex, NORMS[n][0], 0), 0)));
    }
    im_series estimate = curve(study, 0, im_study_values(study, sex, NULL, "step_error", 0), 0);
    estimate.mark = IM_DASHES;
    estimate.label = "worst due to the step, as estimated";
    estimate.minor = true;
    im_panel_add(panel, estimate);
    add_failures(study, 1, im_study_values(study, sex, NULL, "rms", 0), panel);
    for (size_t n = 0; n < 2; n++) {
        add_spread(study, 0, measure_of(study, sex, NORMS[n][0], 0), n, panel);
    }
}

/* One series is shown in every norm, and several in the root mean square alone. */
static void put_errors(const im_study_view *study)
{
    const bool single = study->series_count == 1;
    im_figure figure = {"errors", "Error of the recovered hazard", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_panel panel = {
            im_sex_title(sex), study->axis,
            .y = {single ? "Relative error" : "Relative error (rms)", .logarithmic = true}};
        if (single) {
            add_every_norm(study, sex, &panel);
        } else {
            measure rms = measure_of(study, sex, "rms", 0);
            rms.slopes = im_study_slopes(study, sex, "rms", 0);
            add_each_series(study, rms, (im_series){0}, &panel);
        }
        im_figure_add(&figure, &panel);
    }
    put_figure(study, &figure,
               study->axis.logarithmic
                   ? "Both axes are logarithmic: a slope p means that the error goes as the p-th "
                     "power of the option. Slopes are fitted by least squares."
                   : "The vertical axis is logarithmic.",
               true);
}

static void put_errors_by_age(const im_study_view *study)
{
    im_pool *pool = study->page->pool;
    im_figure figure = {"errors-by-age", "Error by age band", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_panel panel = {im_sex_title(sex), study->axis,
                          .y = {"Relative error (rms)", .logarithmic = true}};
        for (size_t b = 0; im_study_band(study, b) != NULL; b++) {
            im_series line =
                curve(study, 0, im_study_values(study, sex, NULL, "rms_by_band", b), b);
            line.label = im_phrase(pool, "ages %s", im_study_band(study, b));
            im_panel_add(&panel,
                         with_slope(study, line,
                                    im_value(im_study_slopes(study, sex, "rms_by_band", b), 0)));
        }
        add_failures(study, 1, (im_values){0}, &panel);
        im_figure_add(&figure, &panel);
    }
    im_page_figure(study->page, &figure,
                   study->series_count > 1 ? im_phrase(pool, "For the first series, %s.",
                                                       im_study_series_label(study, 0))
                                           : "The root mean square within each band of ages.");
}

void im_study_plot_hazard(const im_study_view *study)
{
    put_errors(study);
    put_errors_by_age(study);
}

void im_study_plot_bands(const im_study_view *study, bool with_widths)
{
    im_pool *pool = study->page->pool;
    im_figure coverage = {"coverage", "How often the band holds the truth", .shared_axes = true};
    im_figure widths = {"band-width", "Width of the band", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_panel held = {im_sex_title(sex), study->axis,
                         .y = {"Ages covered (percent)", .from_zero = true}};
        im_panel wide = {im_sex_title(sex), study->axis,
                         .y = {"Width over the true hazard", .logarithmic = true}};
        add_each_series(study, in_percent(pool, measure_of(study, sex, "coverage", 0)),
                        level_at(study, 95.0, "nominal 95%"), &held);
        add_each_series(study, measure_of(study, sex, "band_width", 0), (im_series){0}, &wide);
        im_figure_add(&coverage, &held);
        im_figure_add(&widths, &wide);
    }
    put_figure(study, &coverage, "The share of ages at which the truth lies inside the 95% band.",
               true);
    if (with_widths) {
        put_figure(study, &widths,
                   "The median over the ages. A band may hold the truth only by being wide.", true);
    }
}

void im_study_plot_sweeps(const im_study_view *study)
{
    const im_source *source = study->page->source;
    im_figure figure = {"sweeps", .title = "Speed of the successive approximations"};
    im_panel contraction = {"Contraction", study->axis,
                            .y = {"Factor per sweep", .logarithmic = true}};
    im_panel sweeps = {"Sweeps", study->axis, .y = {"Number", .whole = true, .from_zero = true}};
    add_each_series(study, (measure){.mean = im_source_values(source, "contraction")},
                    level_at(study, 1.0, NULL), &contraction);
    add_each_series(study, (measure){.mean = im_source_values(source, "sweeps")}, (im_series){0},
                    &sweeps);
    im_figure_add(&figure, &contraction);
    im_figure_add(&figure, &sweeps);
    put_figure(study, &figure,
               "Each sweep multiplies the change of the hazard by about the contraction factor. "
               "The plain scheme converges while it is below 1.",
               false);
}

void im_study_plot_indicators(const im_study_view *study)
{
    im_pool *pool = study->page->pool;
    im_figure figure = {"bias", .title = "Bias of the life table"};
    const char *name = NULL;
    for (size_t i = 0; (name = im_study_indicator(study, i)) != NULL; i++) {
        for (int sex = 0; sex < IM_SEXES; sex++) {
            im_panel panel = {
                im_phrase(pool, "%s, %s", im_sex_title(sex), name), study->axis,
                .y = {.title = im_is_expectancy(name) ? "Bias (years)" : "Bias (probability)"}};
            const measure error = {im_study_values(study, sex, name, "bias", 0),
                                   im_study_values(study, sex, name, "min", 0),
                                   .most = im_study_values(study, sex, name, "max", 0)};
            add_each_series(study, error, level_at(study, 0.0, NULL), &panel);
            im_figure_add(&figure, &panel);
        }
    }
    put_figure(
        study, &figure,
        "The estimate less the truth, as a mean over the replicates. The tables add the mean "
        "absolute error, and the width and the coverage of the 95% intervals.",
        true);
}
