/* The tables of a result: headline figures, life tables, and the options of the run. */
#include "report/sections.h"

#include <string.h>

enum { MOST_ROWS = 20000 };

/* An estimate, the ends of its interval, and the value to compare it with. */
typedef struct {
    int sex, decimals;
    const char *name;
    double value, lower, upper, compared;
} headline;

static im_values column(const im_page *page, const char *group, int sex, im_column which)
{
    return im_source_values(page->source, "%s/%s/%s", group, im_sex_name(sex),
                            im_column_name(which));
}

static const char *interval(im_page *page, double lower, double upper, int decimals)
{
    return isnan(lower) ? "–"
                        : im_phrase(page->pool, "%s–%s", im_page_fixed(page, lower, decimals),
                                    im_page_fixed(page, upper, decimals));
}

/* For a table that starts above age 0, the expectancy at its first age stands in for e0. */
static headline first_expectancy(im_page *page, int sex)
{
    const im_values ex = column(page, "life_table", sex, IM_EX);
    const im_values compared_age = column(page, "comparison", sex, IM_AGE);
    size_t row = 0;
    while (row < ex.count && isnan(ex.at[row])) {
        row++;
    }
    const double age = im_value(column(page, "life_table", sex, IM_AGE), row);
    size_t compared = 0;
    while (compared < compared_age.count && compared_age.at[compared] != age) {
        compared++;
    }
    return (headline){sex,
                      2,
                      im_phrase(page->pool, "Life expectancy at %g (years)", age),
                      age > 0.0 && age != 65.0 ? im_value(ex, row) : NAN,
                      im_value(column(page, "life_table", sex, IM_EX_LOWER), row),
                      im_value(column(page, "life_table", sex, IM_EX_UPPER), row),
                      im_value(column(page, "comparison", sex, IM_EX), compared)};
}

static const struct {
    const char *key, *name;
    int decimals;
} FIGURES[] = {{"e0", "Life expectancy at birth (years)", 2},
               {"e65", "Life expectancy at 65 (years)", 2},
               {"5q0", "Probability of dying before 5", 4},
               {"45q15", "Probability of dying between 15 and 60", 4}};
enum { FIGURE_COUNT = sizeof FIGURES / sizeof *FIGURES };

static size_t find_headlines(im_page *page, headline *found)
{
    size_t count = 0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        found[count] = first_expectancy(page, sex);
        count += isnan(found[count].value) ? 0 : 1;
        for (size_t i = 0; i < FIGURE_COUNT; i++) {
            const char *path = im_phrase(page->pool, "%s/%s", im_sex_name(sex), FIGURES[i].key);
            const im_values own = im_source_values(page->source, "summary/%s", path);
            found[count] =
                (headline){sex,
                           FIGURES[i].decimals,
                           FIGURES[i].name,
                           im_value(own, 0),
                           im_value(own, 1),
                           im_value(own, 2),
                           im_source_number(page->source, "summary/comparison/%s", path)};
            count += isnan(found[count].value) ? 0 : 1;
        }
    }
    return count;
}

void im_report_summary(im_page *page)
{
    headline rows[IM_SEXES * (FIGURE_COUNT + 1)];
    const size_t count = find_headlines(page, rows);
    bool has_intervals = false;
    bool compares = false;
    for (size_t i = 0; i < count; i++) {
        has_intervals = has_intervals || !isnan(rows[i].lower);
        compares = compares || !isnan(rows[i].compared);
    }
    if (count == 0) {
        return;
    }
    const char *headings[5] = {"Sex", "Measure", "Value", "95% interval"};
    const size_t columns = has_intervals ? 4 : 3;
    headings[columns] = im_source_says(page->source, "comparison@label", "registered")
                            ? "From registered deaths"
                            : "Comparison";
    im_page_begin_table(page, "Summary", headings, columns + compares, 2);
    for (const headline *row = rows; row < rows + count; row++) {
        im_page_row(page, row == rows || row[-1].sex != row->sex ? im_sex_title(row->sex) : "");
        im_page_cell(page, row->name);
        im_page_cell(page, im_page_fixed(page, row->value, row->decimals));
        if (has_intervals) {
            im_page_cell(page, interval(page, row->lower, row->upper, row->decimals));
        }
        if (compares) {
            im_page_cell(page, im_page_fixed(page, row->compared, row->decimals));
        }
    }
    im_page_end_table(page);
}

static const char *age_group(im_page *page, im_values age, size_t row)
{
    const char *from = im_page_rounded(page, age.at[row], 6);
    if (row + 1 == age.count) {
        return im_phrase(page->pool, "%s+", from);
    }
    const double last = age.at[row + 1] - 1.0;
    return last > age.at[row] ? im_phrase(page->pool, "%s–%g", from, last) : from;
}

static void put_life_table(im_page *page, const char *group, int sex, const char *title)
{
    static const struct {
        im_column which;
        int decimals;
        const char *interval; /* the heading, if this column and the next are the ends of one */
    } SHOWN[] = {{IM_MX, 6, NULL},           {IM_MX_LOWER, 6, "mx, 95% interval"},
                 {IM_QX, 6, NULL},           {IM_AX, 2, NULL},
                 {IM_LX, 0, NULL},           {IM_DX, 0, NULL},
                 {IM_PERSON_YEARS, 0, NULL}, {IM_TX, 0, NULL},
                 {IM_EX, 2, NULL},           {IM_EX_LOWER, 2, "ex, 95% interval"}};
    enum { SHOWN_COUNT = sizeof SHOWN / sizeof *SHOWN };
    im_values values[IM_COLUMNS];
    for (im_column c = IM_AGE; c < IM_COLUMNS; c++) {
        values[c] = column(page, group, sex, c);
    }
    /* Print repeats the headings on each page, but not the caption. */
    const char *headings[SHOWN_COUNT + 1] = {im_phrase(page->pool, "Age, %ss", im_sex_name(sex))};
    size_t columns = 1;
    for (size_t i = 0; i < SHOWN_COUNT; i++) {
        if (values[SHOWN[i].which].count > 0) {
            headings[columns++] =
                SHOWN[i].interval != NULL ? SHOWN[i].interval : im_column_name(SHOWN[i].which);
        }
    }
    if (values[IM_AGE].count == 0 || values[IM_AGE].count > MOST_ROWS) {
        return;
    }
    im_page_begin_table(page, im_phrase(page->pool, "%s, %ss", title, im_sex_name(sex)), headings,
                        columns, 1);
    for (size_t row = 0; row < values[IM_AGE].count; row++) {
        im_page_row(page, age_group(page, values[IM_AGE], row));
        for (size_t i = 0; i < SHOWN_COUNT; i++) {
            const im_values *own = &values[SHOWN[i].which];
            const double value = im_value(own[0], row);
            if (own->count > 0) {
                im_page_cell(page,
                             SHOWN[i].interval != NULL
                                 ? interval(page, value, im_value(own[1], row), SHOWN[i].decimals)
                                 : im_page_fixed(page, value, SHOWN[i].decimals));
            }
        }
    }
    im_page_end_table(page);
}

void im_report_life_tables(im_page *page)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        put_life_table(page, "life_table", sex, "Life table");
    }
    const size_t patches = im_source_values(page->source, "patch").count;
    for (size_t patch = 1; patch <= patches && patch <= IM_MOST_PANELS; patch++) {
        put_life_table(page, im_phrase(page->pool, "patch_%zu/life_table", patch), IM_FEMALE,
                       im_phrase(page->pool, "Life table of patch %zu", patch));
    }
}

void im_report_options(im_page *page)
{
    static const char PREFIX[] = "options@";
    const char *path = im_source_next(page->source, PREFIX, "");
    if (path == NULL) {
        return;
    }
    im_page_begin_table(page, "Options given", (const char *[]){"Option", "Value"}, 2, 2);
    for (; path != NULL; path = im_source_next(page->source, PREFIX, path)) {
        im_page_row(page, im_phrase(page->pool, "--%s", path + strlen(PREFIX)));
        im_page_cell(page, im_source_text(page->source, path, 0, ""));
    }
    im_page_end_table(page);
}
