/* Figures of how the estimate was reached: residuals, successive approximations, smoothing. */
#include "report/sections.h"

#include "numerics/normal.h"

#include <string.h>

enum { MOST_ITERATES = 5 };

static im_values diagnostic(const im_page *page, int sex, const char *name)
{
    return im_source_values(page->source, "diagnostics/%s/%s", im_sex_name(sex), name);
}

/* The strip method stores the excess of a cohort's loss. It is turned into an excess of survivors,
 * which is what the fit stores, and measured in its standard deviation. */
static im_values standardised(im_page *page, im_values residual, im_values deviation)
{
    double *scores = im_pool_doubles(page->pool, residual.count);
    for (size_t i = 0; scores != NULL && i < residual.count; i++) {
        scores[i] = -residual.at[i] / im_value(deviation, i);
    }
    return im_values_of(scores, residual.count);
}

static im_values migration_percent(im_page *page, int sex)
{
    const im_values young = diagnostic(page, sex, "effect/young_migration");
    const im_values family = diagnostic(page, sex, "effect/family_migration");
    double *sum = im_pool_doubles(page->pool, young.count);
    bool any = false;
    for (size_t i = 0; sum != NULL && i < young.count; i++) {
        sum[i] = 100.0 * (young.at[i] + im_value(family, i));
        any = any || sum[i] != 0.0;
    }
    return im_values_of(sum, any ? young.count : 0);
}

static im_values fitted_percent(im_page *page, int sex)
{
    const im_values fitted = diagnostic(page, sex, "fitted");
    const im_values expected = diagnostic(page, sex, "expected");
    double *percent = im_pool_doubles(page->pool, fitted.count);
    for (size_t i = 0; percent != NULL && i < fitted.count; i++) {
        percent[i] = 100.0 * log(fitted.at[i] / im_value(expected, i));
    }
    return im_values_of(percent, fitted.count);
}

void im_report_residuals(im_page *page)
{
    if (im_source_says(page->source, "diagnostics@smoothing", "none")) {
        return; /* the strips then reproduce the census exactly */
    }
    const bool scored = im_source_says(page->source, "@method", "strip");
    im_figure figure = {"residuals", "Residuals by cohort", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_values age = diagnostic(page, sex, "cohort_age");
        const im_values residual = diagnostic(page, sex, "residual");
        const im_values deviation = diagnostic(page, sex, "increment_deviation");
        im_panel panel = {im_sex_title(sex), im_age_axis("Age at the second census (years)"),
                          .y = {.title = scored ? "Counted − expected (standard deviations)"
                                                : "100 × ln(counted / expected)"}};
        im_panel_add(&panel, (im_series){IM_LEVEL, IM_BLACK, scored ? "95% limits" : NULL,
                                         .y = scored ? im_values_pair(page->pool, -IM_NORMAL_95,
                                                                      IM_NORMAL_95)
                                                     : im_values_pair(page->pool, 0.0, NAN)});
        im_panel_add(&panel,
                     (im_series){IM_DOTS, im_sex_colour(sex), "cohort", age,
                                 .y = scored ? standardised(page, residual, deviation)
                                             : im_values_scaled(page->pool, residual, 100.0, 0.0)});
        im_panel_add(&panel,
                     (im_series){IM_THIN_LINE, im_sex_colour(sex), "migration and census errors",
                                 age, .y = fitted_percent(page, sex)});
        im_panel_add(&panel, (im_series){IM_DASHES, IM_BLACK, "migration alone", age,
                                         .y = migration_percent(page, sex)});
        im_figure_add(&figure, &panel);
    }
    im_page_figure(page, &figure,
                   "Above zero, the second census counts more people than the estimated mortality "
                   "leaves alive. Long runs of one sign point to migration or a change of "
                   "coverage, and a sawtooth to misreported ages.");
}

static im_values distance(im_page *page, im_values iterate, im_values last)
{
    double *apart = im_pool_doubles(page->pool, iterate.count);
    for (size_t i = 0; apart != NULL && i < iterate.count; i++) {
        apart[i] = fabs(iterate.at[i] - last.at[i]);
    }
    return im_values_of(apart, iterate.count);
}

/* The first few iterates, and the last. */
static void add_iterates(im_page *page, int sex, im_figure *figure)
{
    const im_rows iterates = im_source_rows(page->source, "iterates/%s", im_sex_name(sex));
    if (iterates.rows < 3) {
        return; /* one sweep: nothing was iterated */
    }
    const im_values age = im_source_values(page->source, "age");
    const size_t last = iterates.rows - 1;
    im_panel values = {im_phrase(page->pool, "%s: iterates", im_sex_title(sex)),
                       im_age_axis("Age (years)"),
                       .y = {"Hazard (per year)", .logarithmic = true, .most_decades = 6.0}};
    im_panel distances = {
        im_phrase(page->pool, "%s: distance from sweep %zu", im_sex_title(sex), last), values.x,
        .y = {"Difference (per year)", .logarithmic = true, .most_decades = 14.0}};
    for (size_t sweep = 0; sweep < last && sweep < MOST_ITERATES; sweep++) {
        im_series series = {IM_THIN_LINE, im_colour(sweep),
                            sweep == 0 ? "start" : im_phrase(page->pool, "sweep %zu", sweep), age,
                            .y = im_row(iterates, sweep)};
        im_panel_add(&values, series);
        series.y = distance(page, series.y, im_row(iterates, last));
        im_panel_add(&distances, series);
    }
    im_panel_add(&values,
                 (im_series){IM_THIN_LINE, IM_BLACK, im_phrase(page->pool, "sweep %zu", last), age,
                             .y = im_row(iterates, last)});
    im_figure_add(figure, &values);
    im_figure_add(figure, &distances);
}

void im_report_iterates(im_page *page)
{
    im_figure figure = {"iterates", .title = "Successive approximations"};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        add_iterates(page, sex, &figure);
    }
    im_page_figure(page, &figure,
                   "The hazard after the first sweeps and after the last, before any smoothing. "
                   "Curves that agree hide each other, and values at or below zero leave gaps.");
}

void im_report_convergence(im_page *page)
{
    const im_source *source = page->source;
    const im_values change = im_source_values(source, "diagnostics/change");
    const double accelerated = im_source_number(source, "diagnostics/accelerated_from");
    const bool converged = source->result->converged;
    if (change.count < 2 && converged) {
        return;
    }
    im_figure figure = {"convergence", .title = "Convergence of the sweeps"};
    im_panel panel = {converged ? "Converged" : "Not converged",
                      {"Sweep", .whole = true},
                      .y = {"Largest change of the hazard (per year)", .logarithmic = true}};
    im_panel_add(&panel, (im_series){IM_JOINED_DOTS, IM_BLACK, NULL,
                                     im_source_values(source, "diagnostics/sweep"), .y = change});
    if (accelerated > 0.0) {
        im_panel_add(&panel, (im_series){IM_PLUMB, IM_BLACK, "acceleration starts",
                                         .x = im_values_pair(page->pool, accelerated, NAN)});
    }
    im_figure_add(&figure, &panel);
    im_page_figure(
        page, &figure,
        im_phrase(page->pool,
                  "Where the hazard exceeds 1, its change is relative. Contraction factor: %s.",
                  im_page_rounded(page, im_source_number(source, "diagnostics/contraction"), 2)));
}

/* The criterion, on a scale that shows its minimum. REML's has no natural zero, and rises by orders
 * of magnitude away from its minimum. */
static im_values scaled_criterion(im_page *page, int sex, im_axis *axis)
{
    const im_values criterion = diagnostic(page, sex, "criterion");
    const char *name = im_source_text(page->source, "diagnostics@smoothing", 0, "");
    double least = INFINITY;
    for (size_t i = 0; i < criterion.count; i++) {
        least = fmin(least, criterion.at[i]);
    }
    if (strcmp(name, "lcurve") == 0 || strcmp(name, "discrepancy") == 0) {
        *axis = (im_axis){.title = name[0] == 'l' ? "Curvature of the L-curve, negated"
                                                  : "Squared log of misfit over noise"};
        return criterion;
    }
    if (strcmp(name, "gcv") == 0) {
        *axis = (im_axis){"Cross-validation score / its minimum", .logarithmic = true};
        return im_values_scaled(page->pool, criterion, 1.0 / least, 0.0);
    }
    *axis = (im_axis){"1 + REML criterion above its minimum", .logarithmic = true};
    return im_values_scaled(page->pool, criterion, 1.0, 1.0 - least);
}

void im_report_smoothing(im_page *page)
{
    im_figure figure = {"smoothing", .title = "The choice of smoothing"};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_panel panel = {im_sex_title(sex), .x = {"Weight of the penalty", .logarithmic = true}};
        const im_values criterion = scaled_criterion(page, sex, &panel.y);
        const im_values chosen = diagnostic(page, sex, "smoothing");
        const double freedom = im_value(diagnostic(page, sex, "degrees_of_freedom"), 0);
        im_panel_add(&panel, (im_series){IM_JOINED_DOTS, im_sex_colour(sex), NULL,
                                         diagnostic(page, sex, "weights_tried"), .y = criterion});
        im_panel_add(&panel,
                     (im_series){IM_PLUMB, IM_BLACK,
                                 im_phrase(page->pool, "used: %s, for %s degrees of freedom",
                                           im_page_rounded(page, im_value(chosen, 0), 3),
                                           im_page_fixed(page, freedom, 1)),
                                 .x = chosen});
        im_figure_add(&figure, &panel);
    }
    im_page_figure(page, &figure,
                   "The criterion at each weight tried; lower is better. A larger weight gives a "
                   "smoother hazard.");
}
