/* The outside estimates that a fit used: as a table, and as points beside a trend. */
#include "report/dates.h"
#include "report/sections.h"

#include <string.h>

static const double LARGEST = 1e12; /* of any measure, in size */

/* A column that lacks a row for each measure is empty. */
typedef struct {
    size_t count;
    im_values from, to, fitted;
    im_rows given;
} evidence;

static const char *text_of(im_page *page, const char *name, size_t row)
{
    return im_source_text(page->source, name, row, "");
}

static im_values column(const im_page *page, const char *name, size_t count)
{
    const im_values values = im_source_values(page->source, "evidence/%s", name);
    return values.count == count ? values : (im_values){0};
}

static evidence evidence_of(const im_page *page)
{
    size_t count = 0;
    while (im_source_text(page->source, "evidence/measure", count, NULL) != NULL) {
        count++;
    }
    const im_rows given = im_source_rows(page->source, "evidence/given");
    return (evidence){count, column(page, "from", count), column(page, "to", count),
                      column(page, "fitted", count), given.rows == count ? given : (im_rows){0}};
}

/* Each stands at the middle of its own period, which may reach beyond the censuses. One that lies
 * further off than the series is long is left to the table. */
static im_series points(im_page *page, const im_headline *measure, const char *sex,
                        const char *label)
{
    const evidence all = evidence_of(page);
    const im_values dates = im_dates(page);
    const double first = im_value(dates, 0);
    const double last = im_value(dates, dates.count - 1);
    double *date = im_pool_doubles(page->pool, all.given.rows);
    double *triples = im_pool_doubles(page->pool, 3 * all.given.rows);
    size_t count = 0;
    for (size_t i = 0; !page->pool->failed && all.given.columns == 3 && i < all.given.rows; i++) {
        const double middle = (im_value(all.from, i) + im_value(all.to, i)) / 2.0;
        if (strcmp(text_of(page, "evidence/measure", i), measure->key) == 0 &&
            strcmp(text_of(page, "evidence/sex", i), sex) == 0 &&
            middle >= first - (last - first) && middle <= last + (last - first)) {
            memcpy(triples + 3 * count, all.given.at + 3 * i, 3 * sizeof *triples);
            date[count++] = middle;
        }
    }
    return im_error_bars(
        IM_BLACK, label, im_values_of(date, count),
        im_triples_of(page, (im_rows){count, 3, triples}, 0.0, measure->most, 1.0));
}

void im_add_outside_estimates(im_page *page, const im_headline *measure, int sex, im_panel *panel)
{
    im_series both = points(page, measure, "both", "outside estimate, both sexes");
    both.hollow = true;
    im_panel_add(panel, both);
    im_panel_add(panel, points(page, measure, im_sex_name(sex), "outside estimate"));
}

static const char *period(im_page *page, double from, double to)
{
    return from == to ? im_page_fixed(page, from, 1) : im_page_range(page, from, to, 1);
}

static const char *without_folder(const char *place)
{
    const char *slash = strrchr(place, '/');
    return slash != NULL ? slash + 1 : place;
}

/* Three or four digits, whether the measure is a probability or a number of migrants. */
static int decimals_for(im_triple given)
{
    const double size = fmax(fabs(given.value), fmax(fabs(given.lower), fabs(given.upper)));
    return size >= 200.0 ? 0 : size >= 10.0 ? 1 : size >= 2.0 ? 2 : size >= 0.05 ? 3 : 4;
}

void im_report_evidence(im_page *page)
{
    static const char *const HEADINGS[] = {"Measure", "Source", "Sex", "Period", "Given", "Fitted"};
    const evidence all = evidence_of(page);
    if (all.count == 0) {
        return;
    }
    im_page_paragraph(
        page,
        "Outside estimates are weighed by their 95% intervals, not imposed. A fitted value "
        "beyond its interval means that the censuses or the other evidence disagree with it.");
    im_page_begin_fold(page, all.count, IM_MOST_UNFOLDED_ROWS,
                       im_phrase(page->pool, "All %zu outside estimates", all.count));
    im_page_begin_table(page, "Outside estimates used", HEADINGS,
                        sizeof HEADINGS / sizeof *HEADINGS, 2);
    for (size_t i = 0; i < all.count; i++) {
        im_triple given = im_triple_of(im_row(all.given, i), -LARGEST, LARGEST);
        given.is_signed = given.lower < 0.0;
        im_page_row(page, text_of(page, "evidence/measure", i));
        im_page_cell(page, without_folder(text_of(page, "evidence/place", i)));
        im_page_cell(page, text_of(page, "evidence/sex", i));
        im_page_cell(page, period(page, im_value(all.from, i), im_value(all.to, i)));
        im_page_cell(page, im_page_estimate(page, given, decimals_for(given)));
        im_page_cell(page, im_page_signed(page, im_value(all.fitted, i), decimals_for(given), ""));
    }
    im_page_end_table(page);
    im_page_end_fold(page);
}
