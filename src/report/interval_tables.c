/* The headline figures of a series, in tables with a row for each interval. */
#include "report/dates.h"
#include "report/sections.h"

static const char WITHOUT[] = "summary/without_cohorts";

/* One decimal fewer than for a pair, unless a small probability would lose its digits. */
static int decimals_of(im_page *page, const im_headline *figure)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_values values = im_headline_by_interval(page, "summary", sex, figure).value;
        for (size_t k = 0; k < values.count; k++) {
            if (values.at[k] < 0.02) {
                return figure->decimals;
            }
        }
    }
    return figure->decimals - 1;
}

/* A sentence on one sex's life expectancy, in the first interval and the last. */
static const char *first_and_last(im_page *page, int sex)
{
    const im_triples e0 = im_headline_by_interval(page, "summary", sex, &IM_HEADLINES[IM_E0]);
    const size_t last = e0.value.count - 1;
    if (e0.value.count < 2 || isnan(im_value(e0.value, 0) + im_value(e0.value, last))) {
        return "";
    }
    return im_phrase(
        page->pool,
        "Life expectancy at birth of %ss is estimated at %s years in %s, and %s in %s. ",
        im_sex_name(sex), im_page_estimate(page, im_triple_at(e0, 0), 1),
        im_interval_label(page, 0), im_page_estimate(page, im_triple_at(e0, last), 1),
        im_interval_label(page, last));
}

void im_report_summary_by_interval(im_page *page)
{
    const char *lead = im_phrase(page->pool, "%s%s", first_and_last(page, IM_MALE),
                                 first_and_last(page, IM_FEMALE));
    if (lead[0] != '\0') {
        im_page_paragraph(page, lead);
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_triple_column columns[IM_HEADLINE_COUNT];
        for (size_t i = 0; i < IM_HEADLINE_COUNT; i++) {
            const im_headline *figure = &IM_HEADLINES[i];
            columns[i] = (im_triple_column){figure->name,
                                            im_headline_by_interval(page, "summary", sex, figure),
                                            decimals_of(page, figure)};
        }
        im_put_interval_table(page, im_phrase(page->pool, "Summary, %ss", im_sex_name(sex)),
                              columns, IM_HEADLINE_COUNT);
    }
}

static void put_difference_rows(im_page *page, const im_headline *figure, int sex)
{
    const im_triples with = im_headline_by_interval(page, "summary", sex, figure);
    const im_triples without = im_headline_by_interval(page, WITHOUT, sex, figure);
    const int decimals = decimals_of(page, figure);
    for (size_t k = 0; k < without.value.count; k++) {
        const double difference = im_value(with.value, k) - im_value(without.value, k);
        im_page_row(page, k == 0 ? im_sex_title(sex) : "");
        im_page_cell(page, im_interval_label(page, k));
        im_page_cell(page, im_page_estimate(page, im_triple_at(with, k), decimals));
        im_page_cell(page, im_page_estimate(page, im_triple_at(without, k), decimals));
        im_page_cell(page, im_page_signed(page, difference, decimals, "+"));
    }
}

static void put_differences(im_page *page, const im_headline *figure)
{
    static const char *const HEADINGS[] = {"Sex", "Period", "Estimate", "Without the cohorts",
                                           "Difference"};
    if (im_headline_by_interval(page, WITHOUT, IM_MALE, figure).value.count == 0 &&
        im_headline_by_interval(page, WITHOUT, IM_FEMALE, figure).value.count == 0) {
        return;
    }
    im_begin_interval_fold(page, figure->name);
    im_page_begin_table(page, figure->name, HEADINGS, sizeof HEADINGS / sizeof *HEADINGS, 2);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        put_difference_rows(page, figure, sex);
    }
    im_page_end_table(page);
    im_page_end_fold(page);
}

void im_report_without_cohorts(im_page *page)
{
    for (size_t i = 0; i < IM_HEADLINE_COUNT; i++) {
        put_differences(page, &IM_HEADLINES[i]);
    }
}
