#include "report/dates.h"

enum { MOST_DATES = 1000, LAST_YEAR = 10000, MOST_AGES = 200, OLDEST_AGE = 200 };

static im_values rising(im_values values, size_t most, double largest)
{
    const bool plausible = values.count >= 2 && values.count <= most && im_values_rise(values) &&
                           values.at[0] >= 0.0 && values.at[values.count - 1] <= largest;
    return plausible ? values : (im_values){0};
}

im_values im_dates(const im_page *page)
{
    return rising(im_source_values(page->source, "date"), MOST_DATES, LAST_YEAR);
}

size_t im_interval_count(const im_page *page)
{
    const size_t dates = im_dates(page).count;
    return dates > 0 ? dates - 1 : 0;
}

im_values im_series_ages(const im_page *page)
{
    return rising(im_source_values(page->source, "age"), MOST_AGES, OLDEST_AGE);
}

im_values im_interval_middles(im_page *page)
{
    const im_values dates = im_dates(page);
    const size_t count = im_interval_count(page);
    double *middle = im_pool_doubles(page->pool, count);
    for (size_t k = 0; middle != NULL && k < count; k++) {
        middle[k] = (im_value(dates, k) + im_value(dates, k + 1)) / 2.0;
    }
    return im_values_of(middle, count);
}

im_rows im_by_interval(const im_page *page, size_t columns, const char *path)
{
    const im_rows found = im_source_rows(page->source, "%s", path);
    return found.rows == im_interval_count(page) && found.columns == columns ? found : (im_rows){0};
}

const char *im_date_label(im_page *page, size_t census)
{
    const im_values dates = im_dates(page);
    for (size_t i = 1; i < dates.count; i++) {
        if (floor(dates.at[i]) == floor(dates.at[i - 1])) {
            return im_page_fixed(page, im_value(dates, census), 2);
        }
    }
    return im_page_fixed(page, floor(im_value(dates, census)), 0);
}

const char *im_interval_label(im_page *page, size_t interval)
{
    return im_phrase(page->pool, "%s–%s", im_date_label(page, interval),
                     im_date_label(page, interval + 1));
}

im_axis im_date_axis(const im_page *page)
{
    const im_values dates = im_dates(page);
    return (im_axis){"Year", .whole = im_value(dates, dates.count - 1) - im_value(dates, 0) >= 2.0,
                     .spanned = dates};
}

static void begin_fold(im_page *page, const char *what, size_t most)
{
    const size_t count = im_interval_count(page);
    im_page_begin_fold(page, count, most,
                       im_phrase(page->pool, "%s: all %zu periods", what, count));
}

void im_for_each_interval(im_page *page, const char *what, void (*put)(im_page *, size_t interval))
{
    const size_t count = im_interval_count(page);
    begin_fold(page, what, IM_MOST_UNFOLDED_FIGURES);
    for (size_t k = 0; k < count; k++) {
        put(page, k);
    }
    im_page_end_fold(page);
}

void im_begin_interval_fold(im_page *page, const char *what)
{
    begin_fold(page, what, IM_MOST_UNFOLDED_ROWS);
}
