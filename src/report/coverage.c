/* What a fit sees in the counts besides deaths: each census's coverage, and net migration. */
#include "report/dates.h"
#include "report/sections.h"

static const double MOST_COVERAGE = 100.0;
static const double MOST_MIGRANTS = 1e12;
static const double HIGHEST_RATE = 100.0; /* per person-year */

/* In percent of the first census's. */
static im_triples coverage_of(im_page *page)
{
    const im_rows rows = im_source_rows(page->source, "coverage");
    return im_triples_of(page, rows.rows == im_dates(page).count ? rows : (im_rows){0}, 0.0,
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
                      .y = {.title = im_phrase(page->pool, "Relative coverage (%s = 100)",
                                               im_date_label(page, 0))}};
    add_level(page, 100.0, &panel);
    im_panel_add(&panel, im_error_bars(IM_BLACK, "estimate and 95% interval", im_dates(page),
                                       coverage_of(page)));
    im_figure_add(&figure, &panel);
    im_page_figure(
        page, &figure,
        "Above 100, a census counted a larger share of the population than the first did. "
        "How complete the first was cannot be told from the censuses.");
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
    im_page_figure(page, &figure,
                   "Above zero, more people arrived than left. Any given migrants are included. "
                   "Migration and a "
                   "change of coverage are hard to tell apart, so read the two together.");
}

static void put_coverage_table(im_page *page)
{
    const im_triples coverage = coverage_of(page);
    if (coverage.value.count == 0) {
        return;
    }
    const char *const headings[] = {"Census", "Date", "Coverage (first census = 100)"};
    im_begin_interval_fold(page, "Relative coverage");
    im_page_begin_table(page, "Relative coverage, with 95% intervals", headings,
                        sizeof headings / sizeof *headings, 1);
    for (size_t i = 0; i < coverage.value.count; i++) {
        im_page_row(page, im_date_label(page, i));
        im_page_cell(page, im_page_fixed(page, im_value(im_dates(page), i), 2));
        im_page_cell(page, im_page_estimate(page, im_triple_at(coverage, i), 1));
    }
    im_page_end_table(page);
    im_page_end_fold(page);
}

static double most_migrants(im_page *page)
{
    double range[2] = {NAN, NAN};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_values_widen(range, migration(page, sex, "", MOST_MIGRANTS, 1.0).value, -INFINITY,
                        INFINITY);
    }
    return fmax(-range[0], range[1]);
}

static void put_migration_table(im_page *page)
{
    const double largest = most_migrants(page);
    const im_unit unit = im_unit_for(largest);
    const int decimals = unit.per_person < 1.0 && largest * unit.per_person < 50.0 ? 1 : 0;
    im_triple_column columns[2 * IM_SEXES];
    im_triple_column *next = columns;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const char *title = im_sex_title(sex);
        *next++ =
            (im_triple_column){im_phrase(page->pool, "%s, %s", title, unit.plural),
                               migration(page, sex, "", MOST_MIGRANTS, unit.per_person), decimals};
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
