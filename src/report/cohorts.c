/* Each later census of a series against what the fit makes of the census before it. */
#include "report/dates.h"
#include "report/sections.h"

#include <float.h>
#include <stdlib.h>

enum { AGE, WIDTH, COUNTED, EXPECTED, FITTED, COLUMNS };

static const double OLDEST_AGE = 200.0;
static const double MOST_PERSONS = 1e12;

/* The age groups of one sex that are compared at one census, youngest first. */
typedef struct {
    size_t count;
    double (*group)[COLUMNS];
} compared;

static int by_age(const void *first, const void *second)
{
    const double difference = ((const double *)first)[AGE] - ((const double *)second)[AGE];
    return (difference > 0.0) - (difference < 0.0);
}

static im_values diagnostic(const im_page *page, int sex, const char *name)
{
    return im_source_values(page->source, "diagnostics/%s/%s", im_sex_name(sex), name);
}

static compared groups_of(im_page *page, int sex, size_t interval)
{
    static const char *const NAMES[COLUMNS] = {"cohort_age", "cohort_width", "counted", "expected",
                                               "fitted"};
    const im_values owner = diagnostic(page, sex, "cohort_interval");
    im_values columns[COLUMNS];
    for (size_t c = 0; c < COLUMNS; c++) {
        columns[c] = diagnostic(page, sex, NAMES[c]);
        columns[c].count = columns[c].count == owner.count ? owner.count : 0;
    }
    compared found = {0};
    for (size_t i = 0; i < columns[AGE].count; i++) {
        if (owner.at[i] != (double)interval ||
            !(columns[AGE].at[i] >= 0.0 && columns[AGE].at[i] <= OLDEST_AGE)) {
            continue;
        }
        found.group = im_pool_extend(page->pool, found.group, found.count, sizeof *found.group);
        if (found.group == NULL) {
            return (compared){0};
        }
        for (size_t c = 0; c < COLUMNS; c++) {
            const double value = im_value(columns[c], i);
            found.group[found.count][c] = value >= 0.0 && value < MOST_PERSONS ? value : NAN;
        }
        found.count++;
    }
    if (found.count > 0) {
        qsort(found.group, found.count, sizeof *found.group, by_age);
    }
    return found;
}

/* One column over another, against age. */
static im_series quotient(im_page *page, compared groups, size_t above, size_t below,
                          im_series series)
{
    double *age = im_pool_doubles(page->pool, groups.count);
    double *value = im_pool_doubles(page->pool, groups.count);
    for (size_t i = 0; age != NULL && value != NULL && i < groups.count; i++) {
        age[i] = groups.group[i][AGE];
        value[i] = groups.group[i][above] / groups.group[i][below];
    }
    series.x = im_values_of(age, groups.count);
    series.y = im_values_of(value, groups.count);
    return series;
}

/* The three counts, each divided by the column `below`. */
static void add_counts(im_page *page, compared groups, int sex, size_t below, im_panel *panel)
{
    im_panel_add(panel, quotient(page, groups, EXPECTED, below,
                                 (im_series){IM_DASHES, IM_BLACK, .label = "expected"}));
    im_panel_add(panel, quotient(page, groups, FITTED, below,
                                 (im_series){IM_LINE, im_sex_colour(sex), .label = "fitted"}));
    im_panel_add(panel, quotient(page, groups, COUNTED, below,
                                 (im_series){IM_DOTS, IM_BLACK, .label = "counted"}));
}

/* The lowest and the highest positive value in the panels of both sexes. */
static im_values range_of(im_page *page, const im_panel *panels)
{
    double range[2] = {NAN, NAN};
    for (const im_panel *panel = panels; panel < panels + IM_SEXES; panel++) {
        for (const im_series *one = panel->series; one < panel->series + panel->count; one++) {
            im_values_widen(range, one->y, DBL_MIN, DBL_MAX);
        }
    }
    return im_values_pair(page->pool, range[0], range[1]);
}

/* Adds a row of panels with one vertical range, after multiplying their values by a factor. */
static void add_row(im_page *page, im_panel *panels, const char *title, double factor,
                    im_figure *figure)
{
    const im_values range = im_values_scaled(page->pool, range_of(page, panels), factor, 0.0);
    for (im_panel *panel = panels; panel < panels + IM_SEXES; panel++) {
        for (im_series *one = panel->series; one < panel->series + panel->count; one++) {
            one->y = im_values_scaled(page->pool, one->y, factor, 0.0);
        }
        panel->y.title = title;
        panel->y.spanned = range;
        im_figure_add(figure, panel);
    }
}

static void put_census(im_page *page, size_t interval)
{
    const char *date = im_date_label(page, interval + 1);
    im_panel counts[IM_SEXES];
    im_panel ratios[IM_SEXES];
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const compared groups = groups_of(page, sex, interval);
        const char *title = im_phrase(page->pool, "%s, %s", im_sex_title(sex), date);
        im_axis age = im_age_axis("Age at the census (years)");
        age.spanned = im_values_pair(page->pool, 0.0,
                                     groups.count > 0 ? groups.group[groups.count - 1][AGE] : NAN);
        counts[sex] = (im_panel){title, age, .y = {.from_zero = true}};
        ratios[sex] = (im_panel){im_phrase(page->pool, "%s: relative to expected", title), age,
                                 .y = {.logarithmic = true}};
        add_counts(page, groups, sex, WIDTH, &counts[sex]);
        add_counts(page, groups, sex, EXPECTED, &ratios[sex]);
    }
    im_figure figure = {im_phrase(page->pool, "census-%zu", interval + 2),
                        .title = im_phrase(page->pool, "The census of %s", date)};
    const im_unit unit = im_unit_for(im_value(range_of(page, counts), 1));
    add_row(page, counts, im_phrase(page->pool, "%s per year of age", unit.name), unit.per_person,
            &figure);
    add_row(page, ratios, "Percent of expected (log scale)", 100.0, &figure);
    if (figure.count == 0) {
        im_page_paragraph(
            page,
            im_phrase(page->pool, "The result has no comparison for the census of %s.", date));
    }
    im_page_figure(
        page, &figure,
        im_phrase(page->pool,
                  "Set against the cohorts of the census of %s. An open age group has no count per "
                  "year of age, and appears only relative to the expected count.",
                  im_date_label(page, interval)));
}

void im_report_cohorts(im_page *page)
{
    if (diagnostic(page, IM_MALE, "cohort_interval").count +
            diagnostic(page, IM_FEMALE, "cohort_interval").count ==
        0) {
        return;
    }
    const char *text = im_phrase(
        page->pool,
        "“Expected” is the census before, carried forward by the estimated mortality and any given "
        "migrants. “Fitted” adds the estimated migration, change of coverage and systematic errors "
        "of age. A gap between the counts and the fitted line is unexplained, and a sawtooth "
        "points to heaping on round ages. Far more old people than expected point to overstated "
        "ages. The census of %s is the starting point, with none before it.",
        im_date_label(page, 0));
    im_page_paragraph(page, text);
    im_for_each_interval(page, "Censuses and cohorts", put_census);
}
