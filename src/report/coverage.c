/* What a fit sees in the counts besides deaths: each census's coverage, and net migration. */
#include "report/dates.h"
#include "report/sections.h"

static const double MOST_COVERAGE = 100.0;
static const double MOST_MIGRANTS = 1e12;
static const double HIGHEST_RATE = 100.0; /* per person-year */

/* Of each census but the first, in percent of that of the census before. */
static im_triples coverage_of(im_page *page)
{
    const im_rows rows = im_source_rows(page->source, "coverage");
    if (rows.rows < 2 || rows.rows != im_dates(page).count) {
        return (im_triples){0};
    }
    return im_triples_of(page, (im_rows){rows.rows - 1, rows.columns, rows.at + rows.columns}, 0.0,
                         MOST_COVERAGE, 100.0);
}

static im_triples migration(im_page *page, int sex, const char *suffix, double most, double factor)
{
    const char *path = im_phrase(page->pool, "net_migration/%s%s", im_sex_name(sex), suffix);
    return im_triples_of(page, im_by_interval(page, 3, path), -most, most, factor);
}

/* Per 1,000 person-years. */
static im_triples migration_rates(im_page *page, int sex)
{
    return migration(page, sex, "_rate", HIGHEST_RATE, 1e3);
}

static void add_level(im_page *page, double level, im_panel *panel)
{
    im_panel_add(panel,
                 (im_series){IM_LEVEL, IM_BLACK, .y = im_values_pair(page->pool, level, NAN)});
}

void im_report_coverage(im_page *page)
{
    im_figure figure = {"coverage", .title = "Relative coverage"};
    im_panel panel = {"Coverage of each census", im_date_axis(page),
                      .y = {.title = "Percent of the census before"}};
    const im_triples coverage = coverage_of(page);
    const size_t count = coverage.value.count;
    add_level(page, 100.0, &panel);
    im_panel_add(&panel,
                 im_error_bars(IM_BLACK, "estimate and 95% interval",
                               im_values_of(count > 0 ? im_dates(page).at + 1 : NULL, count),
                               coverage));
    im_figure_add(&figure, &panel);
    im_page_figure(page, &figure,
                   "Above 100, a census counted a larger share of the population than the one "
                   "before it. How complete any one was cannot be told from the censuses alone.");
}

void im_report_net_migration(im_page *page)
{
    im_figure figure = {"net-migration", "Implied net migration", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_panel panel = {im_sex_title(sex), im_date_axis(page),
                          .y = {.title = "Net migrants per 1,000 persons a year"}};
        add_level(page, 0.0, &panel);
        im_panel_add(&panel, im_error_bars(im_sex_colour(sex), "estimate and 95% interval",
                                           im_interval_middles(page), migration_rates(page, sex)));
        im_figure_add(&figure, &panel);
    }
    im_page_figure(
        page, &figure,
        "Above zero, more people arrived than left. Any given migrants are included. "
        "Migration and a change of coverage are hard to tell apart, so read the two together.");
}

static void put_coverage_table(im_page *page)
{
    const im_triples coverage = coverage_of(page);
    if (coverage.value.count == 0) {
        return;
    }
    const char *const headings[] = {"Census", "Date", "Coverage (census before = 100)"};
    im_begin_interval_fold(page, "Relative coverage");
    im_page_begin_table(page, "Relative coverage, with 95% intervals", headings,
                        sizeof headings / sizeof *headings, 1);
    for (size_t i = 0; i < coverage.value.count; i++) {
        im_page_row(page, im_date_label(page, i + 1));
        im_page_cell(page, im_page_fixed(page, im_value(im_dates(page), i + 1), 2));
        im_page_cell(page, im_page_estimate(page, im_triple_at(coverage, i), 1));
    }
    im_page_end_table(page);
    im_page_end_fold(page);
}

/* To a power of ten that leaves two or three digits of the interval's width. */
static im_triples rounded_migrants(im_page *page, int sex, double factor)
{
    const im_triples exact = migration(page, sex, "", MOST_MIGRANTS, factor);
    const size_t count = exact.value.count;
    double *triples = im_pool_doubles(page->pool, 3 * count);
    for (size_t k = 0; triples != NULL && k < count; k++) {
        const im_triple one = im_triple_at(exact, k);
        const double unit = pow(10.0, floor(log10(fmax((one.upper - one.lower) / 20.0, 1.0))));
        triples[3 * k] = unit * round(one.value / unit);
        triples[3 * k + 1] = unit * round(one.lower / unit);
        triples[3 * k + 2] = unit * round(one.upper / unit);
    }
    return im_triples_of(page, (im_rows){triples != NULL ? count : 0, 3, triples}, -MOST_MIGRANTS,
                         MOST_MIGRANTS, 1.0);
}

static double narrowest_interval(im_page *page)
{
    double narrowest = NAN;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_triples all = migration(page, sex, "", MOST_MIGRANTS, 1.0);
        for (size_t k = 0; k < all.value.count; k++) {
            narrowest = fmin(narrowest, im_value(all.upper, k) - im_value(all.lower, k));
        }
    }
    return narrowest;
}

static void put_migration_table(im_page *page)
{
    const im_unit unit = im_unit_for(narrowest_interval(page) / 4.0);
    im_triple_column columns[2 * IM_SEXES];
    im_triple_column *next = columns;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const char *title = im_sex_title(sex);
        *next++ = (im_triple_column){im_phrase(page->pool, "%s, %s", title, unit.plural),
                                     rounded_migrants(page, sex, unit.per_person), 0};
        *next++ = (im_triple_column){im_phrase(page->pool, "%s, per 1,000 a year", title),
                                     migration_rates(page, sex), 1};
    }
    im_put_interval_table(page, "Implied net migration, with 95% intervals", columns,
                          (size_t)(next - columns));
}

void im_report_coverage_tables(im_page *page)
{
    put_coverage_table(page);
    put_migration_table(page);
}
