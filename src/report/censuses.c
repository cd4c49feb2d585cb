/* Figures of the input: the two pyramids, and the survival ratios between them. */
#include "report/sections.h"

static const double OPEN_GROUP_END = 100.0; /* where an open group is drawn to, ... */
static const double OPEN_GROUP_WIDTH = 5.0; /* ... unless that leaves it narrower than this */

const char *im_census_date(im_page *page, size_t which)
{
    const double date = im_value(im_source_values(page->source, "input/date"), which);
    const double time = which == 0 ? 0.0 : im_source_number(page->source, "input@interval");
    return isnan(date) ? im_phrase(page->pool, "t = %s", im_page_rounded(page, time, 6))
                       : im_page_rounded(page, date, 6);
}

/* Males go to the left. */
static double side_of(int sex)
{
    return sex == IM_MALE ? -1.0 : 1.0;
}

/* The outline of the groups first ... end - 1, as bars whose areas are their counts. */
static im_series bars(im_page *page, const char *census, int sex, size_t first, size_t end)
{
    const char *group = im_phrase(page->pool, "input/%s/%s", census, im_sex_name(sex));
    const im_values lower = im_source_values(page->source, "%s/lower", group);
    const im_values upper = im_source_values(page->source, "%s/upper", group);
    const im_values count = im_source_values(page->source, "%s/count", group);
    const size_t points = 2 * (end - first) + 2;
    double *x = im_pool_doubles(page->pool, points);
    double *y = im_pool_doubles(page->pool, points);
    for (size_t i = first; x != NULL && y != NULL && i < end; i++) {
        const size_t at = 2 * (i - first) + 1;
        const double from = im_value(lower, i);
        const double to = isinf(im_value(upper, i)) ? fmax(OPEN_GROUP_END, from + OPEN_GROUP_WIDTH)
                                                    : im_value(upper, i);
        x[at] = x[at + 1] = side_of(sex) * im_value(count, i) / (to - from);
        y[at - 1] = y[at] = from;
        y[at + 1] = y[at + 2] = to;
    }
    return (im_series){IM_AREA, im_sex_colour(sex), im_sex_title(sex),
                       im_values_of(x, end > first ? points : 0), .y = im_values_of(y, points)};
}

static void add_counts(im_page *page, size_t which, int sex, im_panel *panel)
{
    const char *census = which == 0 ? "first" : "second";
    const im_values upper =
        im_source_values(page->source, "input/%s/%s/upper", census, im_sex_name(sex));
    const size_t closed = upper.count - (isinf(im_value(upper, upper.count - 1)) ? 1 : 0);
    im_series open = bars(page, census, sex, closed, upper.count);
    open.mark = IM_PALE_AREA;
    open.label = NULL;
    im_panel_add(panel, bars(page, census, sex, 0, closed));
    im_panel_add(panel, open);
}

/* The first census is the last row of the history. The rows of the second, if it has several, are
 * patches or parities, and the history then ends with as many. */
static void add_densities(im_page *page, size_t which, int sex, im_panel *panel)
{
    const im_values age = im_source_values(page->source, "input/age");
    const im_rows census = im_source_rows(page->source, "input/census/%s", im_sex_name(sex));
    const im_rows shown =
        which == 0 ? im_source_rows(page->source, "input/history/%s", im_sex_name(sex)) : census;
    double *x = im_pool_doubles(page->pool, age.count + 2);
    double *y = im_pool_doubles(page->pool, age.count + 2);
    if (x == NULL || y == NULL || census.rows == 0 || shown.rows < census.rows ||
        shown.columns != age.count) {
        return;
    }
    for (size_t i = 0; i < age.count; i++) {
        for (size_t row = shown.rows - census.rows; row < shown.rows; row++) {
            x[i + 1] += side_of(sex) * im_value(im_row(shown, row), i);
        }
        y[i + 1] = y[i + 2] = age.at[i];
    }
    im_panel_add(panel, (im_series){IM_AREA,
                                    im_sex_colour(sex),
                                    im_sex_title(sex),
                                    {age.count + 2, x},
                                    .y = {age.count + 2, y}});
}

/* Counts in thousands or millions where that keeps the labels short. */
static void choose_unit(im_page *page, im_figure *figure)
{
    double largest = 0.0;
    for (im_panel *panel = figure->panel; panel < figure->panel + figure->count; panel++) {
        for (const im_series *one = panel->series; one < panel->series + panel->count; one++) {
            for (size_t i = 0; i < one->x.count; i++) {
                largest = fmax(largest, fabs(one->x.at[i]));
            }
        }
    }
    const im_unit unit = im_unit_for(largest);
    for (im_panel *panel = figure->panel; panel < figure->panel + figure->count; panel++) {
        panel->x.title = im_phrase(page->pool, "%s per year of age", unit.name);
        for (im_series *one = panel->series; one < panel->series + panel->count; one++) {
            one->x = im_values_scaled(page->pool, one->x, unit.per_person, 0.0);
        }
    }
}

void im_report_pyramids(im_page *page)
{
    const bool counted = im_source_says(page->source, "input@kind", "counts");
    im_figure figure = {"pyramids", "The population at the two dates", .shared_axes = true};
    for (size_t which = 0; which < 2; which++) {
        im_panel panel = {
            im_census_date(page, which), {.mirrored = true}, .y = im_age_axis("Age (years)")};
        for (int sex = 0; sex < IM_SEXES; sex++) {
            (counted ? add_counts : add_densities)(page, which, sex, &panel);
        }
        im_figure_add(&figure, &panel);
    }
    choose_unit(page, &figure);
    im_page_figure(page, &figure,
                   counted ? "The area of a bar is the count of its age group. An open group is "
                             "paler, and is spread up to age 100, or over five years at least."
                   : im_source_says(page->source, "input/census@females", "nonpregnant")
                       ? "Densities by age. Pregnant women are not counted."
                       : "Densities by age.");
}

void im_report_survival_ratios(im_page *page)
{
    im_figure figure = {"survival-ratios", "Census survival ratios", .shared_axes = true};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const char *name = im_sex_name(sex);
        im_panel panel = {im_sex_title(sex), im_age_axis("Mean age between the censuses (years)"),
                          .y = {.title = "Second count / first count"}};
        im_panel_add(&panel,
                     (im_series){IM_LEVEL, IM_BLACK, .y = im_values_pair(page->pool, 1.0, NAN)});
        im_panel_add(
            &panel,
            (im_series){IM_DOTS, im_sex_colour(sex), NULL,
                        im_source_values(page->source, "survival_ratios/%s/middle_age", name),
                        .y = im_source_values(page->source, "survival_ratios/%s/ratio", name)});
        im_figure_add(&figure, &panel);
    }
    im_page_figure(page, &figure,
                   "One dot for each cohort. Deaths alone cannot give a ratio above 1: that takes "
                   "immigration, better coverage or misreported ages.");
}
