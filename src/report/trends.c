/* The headline figures of a series against time. */
#include "report/dates.h"
#include "report/sections.h"

enum { MOST_MARKED = 7 }; /* intervals; more rules would hide the data */

/* Values stand at the middle of their intervals. A lone one would make no line, so it is drawn
 * from one census to the other. */
static void add_over_time(im_page *page, im_panel *panel, im_series series)
{
    series.x = im_interval_middles(page);
    if (series.y.count == 1) {
        series.x = im_dates(page);
        series.y = im_values_pair(page->pool, series.y.at[0], series.y.at[0]);
        series.upper =
            im_values_pair(page->pool, im_value(series.upper, 0), im_value(series.upper, 0));
    }
    im_panel_add(panel, series);
}

static bool marks_censuses(const im_page *page)
{
    return im_interval_count(page) <= MOST_MARKED;
}

static const char *caption(im_page *page)
{
    return im_phrase(page->pool, "Each value is the average between two censuses%s.%s",
                     im_interval_count(page) > 1 ? ", and is drawn midway between them" : "",
                     marks_censuses(page) ? " Dashed vertical lines mark the censuses." : "");
}

static void add_estimates(im_page *page, const im_headline *figure, int sex, im_panel *panel)
{
    const char *colour = im_sex_colour(sex);
    const im_triples own = im_headline_by_interval(page, "summary", sex, figure);
    const im_triples without =
        im_headline_by_interval(page, "summary/without_cohorts", sex, figure);
    const im_triples compared = im_headline_by_interval(page, "summary/comparison", sex, figure);
    if (own.value.count == 0) {
        return;
    }
    if (marks_censuses(page)) {
        im_panel_add(panel, (im_series){IM_PLUMB, IM_GREY, .x = im_dates(page)});
    }
    add_over_time(page, panel,
                  (im_series){IM_BAND, colour, "95% band", .y = own.lower, .upper = own.upper});
    add_over_time(page, panel, (im_series){IM_LINE, colour, "estimate", .y = own.value});
    add_over_time(page, panel,
                  (im_series){IM_DASHES, IM_BLACK, IM_WITHOUT_COHORTS, .y = without.value});
    add_over_time(page, panel,
                  (im_series){IM_DOTTED_LINE, IM_BLACK, im_comparison_name(page->source),
                              .y = compared.value});
    im_add_outside_estimates(page, figure, sex, panel);
}

void im_report_trends(im_page *page)
{
    static const struct {
        size_t headline;
        const char *title, *axis;
    } TRENDS[] = {{IM_E0, "Life expectancy at birth", "e0 (years)"},
                  {IM_5Q0, "Child mortality", "Probability of dying before 5 (5q0)"},
                  {IM_45Q15, "Adult mortality", "Probability of dying from 15 to 60 (45q15)"}};
    for (size_t i = 0; i < sizeof TRENDS / sizeof *TRENDS; i++) {
        const im_headline *headline = &IM_HEADLINES[TRENDS[i].headline];
        im_figure figure = {im_phrase(page->pool, "trend-%s", headline->key), TRENDS[i].title,
                            .shared_axes = true};
        for (int sex = 0; sex < IM_SEXES; sex++) {
            im_panel panel = {im_sex_title(sex), im_date_axis(page),
                              .y = {TRENDS[i].axis, .from_zero = TRENDS[i].headline != IM_E0}};
            add_estimates(page, headline, sex, &panel);
            im_figure_add(&figure, &panel);
        }
        im_page_figure(page, &figure, caption(page));
    }
}
