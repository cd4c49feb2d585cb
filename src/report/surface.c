/* A series' rates over age and time: as Lexis maps, and against age for each interval. */
#include "report/dates.h"
#include "report/sections.h"

enum {
    MOST_CURVES = 5, /* whose shades can be told apart */
    MOST_NAMED = 8   /* censuses on an axis */
};

static const double LOWEST_RATE = 1e-9; /* per year; both are far beyond any population */
static const double HIGHEST_RATE = 1e3;
static const char RATE[] = "Death rate (per year)";

/* The array GROUP/SEX, with a suffix. */
static im_rows surface(im_page *page, const char *group, int sex, const char *suffix)
{
    return im_by_interval(page, im_series_ages(page).count,
                          im_phrase(page->pool, "%s/%s%s", group, im_sex_name(sex), suffix));
}

/* A copy in which whatever lies outside [0, most] is unknown. */
static im_values up_to(im_page *page, im_values values, double most)
{
    double *kept = im_pool_doubles(page->pool, values.count);
    for (size_t i = 0; kept != NULL && i < values.count; i++) {
        kept[i] = values.at[i] >= 0.0 && values.at[i] <= most ? values.at[i] : NAN;
    }
    return im_values_of(kept, values.count);
}

/* Row after row, without each one's open age group. */
static im_values closed_groups(im_page *page, im_rows rows, double most)
{
    double *cells = im_pool_doubles(page->pool, rows.rows * rows.columns);
    size_t count = 0;
    for (size_t i = 0; cells != NULL && i < rows.rows * rows.columns; i++) {
        if ((i + 1) % rows.columns != 0) {
            cells[count++] = rows.at[i];
        }
    }
    return up_to(page, im_values_of(cells, count), most);
}

/* If the censuses are few, the ticks are at their dates, and so at the edges of the columns. */
static im_axis map_date_axis(im_page *page)
{
    im_axis axis = im_date_axis(page);
    axis.marked = im_dates(page);
    for (size_t i = 0; axis.marked.count <= MOST_NAMED && i < axis.marked.count; i++) {
        im_texts_add(&axis.names, page->pool, im_date_label(page, i));
    }
    return axis;
}

static void add_map(im_page *page, int sex, im_values cells, im_axis colours, im_figure *figure)
{
    im_panel panel = {im_sex_title(sex), map_date_axis(page), im_age_axis("Age (years)"),
                      .z = colours};
    panel.x.tight = panel.y.tight = panel.z.tight = true;
    im_panel_add(&panel,
                 (im_series){IM_CELLS, .x = im_dates(page), .y = im_series_ages(page), .z = cells});
    im_figure_add(figure, &panel);
}

static void add_curve(im_page *page, im_panel *panel, im_series series)
{
    series.y = up_to(page, series.y, HIGHEST_RATE);
    series.upper = up_to(page, series.upper, HIGHEST_RATE);
    im_spread_over_groups(page->pool, im_series_ages(page), &series);
    im_panel_add(panel, series);
}

/* The first interval, the last, and some evenly between. */
static void put_overlaid_rates(im_page *page)
{
    const size_t intervals = im_interval_count(page);
    const size_t curves = intervals < MOST_CURVES ? intervals : MOST_CURVES;
    im_figure figure = {"rates", "The change in mortality by age", .shared_axes = true};
    for (int sex = 0; curves > 1 && sex < IM_SEXES; sex++) {
        im_panel panel = {im_sex_title(sex), im_age_axis("Age (years)"), .y = im_rate_axis(RATE)};
        for (size_t i = 0; i < curves; i++) {
            const double share = (double)i / (double)(curves - 1);
            const size_t k = (size_t)lround(share * (double)(intervals - 1));
            const char *colour = im_phrase(page->pool, "%s", im_shade_at(0.15 + 0.85 * share).code);
            add_curve(page, &panel,
                      (im_series){IM_LINE, colour, im_interval_label(page, k),
                                  .y = im_row(surface(page, "mu", sex, ""), k)});
        }
        im_figure_add(&figure, &panel);
    }
    im_page_figure(
        page, &figure,
        im_phrase(page->pool, "Death rates on a logarithmic scale%s. Later periods are darker.",
                  curves < intervals
                      ? im_phrase(page->pool, ", for %zu of the %zu periods", curves, intervals)
                      : ""));
}

void im_report_surface(im_page *page)
{
    im_figure figure = {"surface", "Mortality over age and time", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        add_map(page, sex, closed_groups(page, surface(page, "mu", sex, ""), HIGHEST_RATE),
                im_rate_axis(RATE), &figure);
    }
    im_page_figure(page, &figure,
                   "A Lexis map. Each column runs from one census to the next. Darker is higher, "
                   "and each shade is the same multiple of the one before.");
    put_overlaid_rates(page);
}

/* The lowest and the highest of all, so that every interval is drawn to one scale. */
static im_values range_of_rates(im_page *page)
{
    double range[2] = {NAN, NAN};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_rows drawn[] = {surface(page, "mu", sex, ""), surface(page, "mu", sex, "_lower"),
                                 surface(page, "mu", sex, "_upper"),
                                 surface(page, "without_cohorts", sex, "/mx")};
        for (size_t i = 0; i < sizeof drawn / sizeof *drawn; i++) {
            const im_values rates = {drawn[i].rows * drawn[i].columns, drawn[i].at};
            im_values_widen(range, rates, LOWEST_RATE, HIGHEST_RATE);
        }
    }
    return im_values_pair(page->pool, range[0], range[1]);
}

static void put_rates(im_page *page, size_t k)
{
    im_figure figure = {im_phrase(page->pool, "hazard-%zu", k + 1),
                        im_phrase(page->pool, "Mortality by age, %s", im_interval_label(page, k)),
                        .shared_axes = true};
    const im_values range = range_of_rates(page);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const char *colour = im_sex_colour(sex);
        im_panel panel = {
            im_phrase(page->pool, "%s, %s", im_sex_title(sex), im_interval_label(page, k)),
            im_age_axis("Age (years)"), .y = im_rate_axis(RATE)};
        panel.y.spanned = range;
        add_curve(page, &panel,
                  (im_series){IM_BAND, colour, "95% band", .minor = true,
                              .y = im_row(surface(page, "mu", sex, "_lower"), k),
                              .upper = im_row(surface(page, "mu", sex, "_upper"), k)});
        add_curve(
            page, &panel,
            (im_series){IM_LINE, colour, "estimate", .y = im_row(surface(page, "mu", sex, ""), k)});
        add_curve(page, &panel,
                  (im_series){IM_DASHES, IM_BLACK, IM_WITHOUT_COHORTS,
                              .y = im_row(surface(page, "without_cohorts", sex, "/mx"), k)});
        im_figure_add(&figure, &panel);
    }
    im_page_figure(page, &figure, "Death rates on a logarithmic scale.");
}

void im_report_rates_by_interval(im_page *page)
{
    if (!isnan(im_value(range_of_rates(page), 0))) {
        im_for_each_interval(page, "Mortality by age", put_rates);
    }
}

void im_report_data_share_map(im_page *page)
{
    im_figure figure = {"data-share", IM_DATA_SHARE_TITLE, .shared_axes = true};
    const im_axis share = {"Share of the data", .spanned = im_values_pair(page->pool, 0.0, 1.0)};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        add_map(page, sex,
                closed_groups(page, surface(page, "life_table", sex, "/data_share"), 1.0), share,
                &figure);
    }
    im_page_figure(page, &figure, IM_DATA_SHARE_CAPTION);
}
