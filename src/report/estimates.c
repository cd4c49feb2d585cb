#include "report/estimates.h"

#include "report/dates.h"

#include <string.h>

const im_headline IM_HEADLINES[IM_HEADLINE_COUNT] = {
    [IM_E0] = {"e0", "Life expectancy at birth (years)", 2, 200.0},
    [IM_E65] = {"e65", "Life expectancy at 65 (years)", 2, 200.0},
    [IM_5Q0] = {"5q0", "Probability of dying before 5", 4, 1.0},
    [IM_45Q15] = {"45q15", "Probability of dying between 15 and 60", 4, 1.0}};

im_triple im_triple_of(im_values triple, double least, double most)
{
    if (triple.count != 3 || !(triple.at[0] >= least && triple.at[0] <= most)) {
        return IM_UNKNOWN_TRIPLE;
    }
    const bool ordered =
        least <= triple.at[1] && triple.at[1] <= triple.at[2] && triple.at[2] <= most;
    return (im_triple){triple.at[0], ordered ? triple.at[1] : NAN, ordered ? triple.at[2] : NAN,
                       least < 0.0};
}

im_triples im_triples_of(im_page *page, im_rows triples, double least, double most, double factor)
{
    double *value = im_pool_doubles(page->pool, triples.rows);
    double *lower = im_pool_doubles(page->pool, triples.rows);
    double *upper = im_pool_doubles(page->pool, triples.rows);
    size_t count = 0;
    for (size_t i = 0; !page->pool->failed && i < triples.rows; i++) {
        const im_triple one = im_triple_of(im_row(triples, i), least, most);
        value[i] = factor * one.value;
        lower[i] = factor * one.lower;
        upper[i] = factor * one.upper;
        count = isnan(one.value) ? count : triples.rows;
    }
    return (im_triples){{count, value}, {count, lower}, {count, upper}, least < 0.0};
}

im_triple im_triple_at(im_triples estimates, size_t index)
{
    return (im_triple){im_value(estimates.value, index), im_value(estimates.lower, index),
                       im_value(estimates.upper, index), estimates.is_signed};
}

im_triples im_headline_by_interval(im_page *page, const char *group, int sex,
                                   const im_headline *figure)
{
    const char *path = im_phrase(page->pool, "%s/%s/%s", group, im_sex_name(sex), figure->key);
    return im_triples_of(page, im_by_interval(page, 3, path), 0.0, figure->most, 1.0);
}

im_series im_error_bars(const char *colour, const char *label, im_values x, im_triples estimates)
{
    return (im_series){IM_ERROR_BARS,           colour, label, x, estimates.value, estimates.upper,
                       .lower = estimates.lower};
}

const char *im_page_signed(im_page *page, double value, int decimals, const char *plus)
{
    const char *digits = im_page_fixed(page, fabs(value), decimals);
    const bool has_sign = strpbrk(digits, "123456789") != NULL;
    return im_phrase(page->pool, "%s%s", !has_sign ? "" : value < 0.0 ? "−" : plus, digits);
}

const char *im_page_range(im_page *page, double lower, double upper, int decimals)
{
    return isnan(lower) ? "–"
                        : im_phrase(page->pool, "%s–%s", im_page_fixed(page, lower, decimals),
                                    im_page_fixed(page, upper, decimals));
}

const char *im_page_estimate(im_page *page, im_triple estimate, int decimals)
{
    const char *value = im_page_signed(page, estimate.value, decimals, "");
    if (isnan(estimate.lower) || estimate.lower == estimate.upper) {
        return value;
    }
    return im_phrase(
        page->pool, "%s (%s%s%s)", value, im_page_signed(page, estimate.lower, decimals, ""),
        estimate.is_signed ? " to " : "–", im_page_signed(page, estimate.upper, decimals, ""));
}

void im_put_interval_table(im_page *page, const char *caption, const im_triple_column *columns,
                           size_t count)
{
    const char **headings = im_pool_alloc(page->pool, 1 + count, sizeof *headings);
    size_t shown = 0;
    for (size_t c = 0; headings != NULL && c < count; c++) {
        if (columns[c].estimates.value.count > 0) {
            headings[++shown] = columns[c].heading;
        }
    }
    if (shown == 0) {
        return;
    }
    headings[0] = "Period";
    im_begin_interval_fold(page, caption);
    im_page_begin_table(page, caption, headings, 1 + shown, 1);
    for (size_t k = 0; k < im_interval_count(page); k++) {
        im_page_row(page, im_interval_label(page, k));
        for (size_t c = 0; c < count; c++) {
            if (columns[c].estimates.value.count > 0) {
                im_page_cell(page, im_page_estimate(page, im_triple_at(columns[c].estimates, k),
                                                    columns[c].decimals));
            }
        }
    }
    im_page_end_table(page);
    im_page_end_fold(page);
}
