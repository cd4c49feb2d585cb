#include "pipeline/describe.h"

#include <stdio.h>
#include <string.h>

static double people_in(const im_bins people[IM_SEXES])
{
    return im_bins_total(&people[IM_MALE]) + im_bins_total(&people[IM_FEMALE]);
}

static void list_dates(const im_count_series *series, char *text, size_t size)
{
    enum { MOST_LISTED = 12 };
    const size_t listed = series->intervals < MOST_LISTED ? series->intervals : 2;
    for (size_t i = 0; i < listed; i++) {
        snprintf(text + strlen(text), size - strlen(text), "%.7g, ", im_series_date(series, i));
    }
    snprintf(text + strlen(text), size - strlen(text), "%s%.7g",
             listed < series->intervals ? "..., " : "", im_series_date(series, series->intervals));
}

static void describe_series(im_census *census)
{
    const im_count_series *series = &census->series;
    const im_bins *first = im_series_population(series, 0);
    const im_bins *last = im_series_population(series, series->intervals);
    const int sex = im_counts_have(&census->counts, IM_MALE) ? IM_MALE : IM_FEMALE;
    const bool both = sex == IM_MALE && im_counts_have(&census->counts, IM_FEMALE);
    char dates[256] = "";
    list_dates(series, dates, sizeof dates);
    im_notes_add(&census->notes, IM_REMARK,
                 "%zu censuses (%s): from %.0f %s%s in %zu age groups to %.0f in %zu",
                 series->intervals + 1, dates, people_in(first), both ? "people" : im_sex_name(sex),
                 both ? "" : "s", first[sex].count, people_in(last), last[sex].count);
}

static void describe_counts(im_census *census)
{
    const im_counts *counts = &census->counts;
    for (int date = 0; date < IM_DATES; date++) {
        const im_bins *people = counts->population[date];
        im_notes_add(&census->notes, IM_REMARK,
                     "%s: %s%scounts at %.7g: %.0f males in %zu groups, %.0f females in %zu",
                     im_census_name(census), counts->region != NULL ? counts->region : "",
                     counts->region != NULL ? ", " : "", counts->date[date],
                     im_bins_total(&people[IM_MALE]), people[IM_MALE].count,
                     im_bins_total(&people[IM_FEMALE]), people[IM_FEMALE].count);
    }
}

void im_census_describe(im_census *census)
{
    if (census->series.intervals > 0) {
        describe_series(census);
        return;
    }
    if (census->kind == IM_COUNTS) {
        describe_counts(census);
        return;
    }
    const im_densities *densities = &census->densities;
    const im_grid grid = densities->grid;
    const im_two_sex *model = densities->model;
    im_notes_add(&census->notes, IM_REMARK, "%s: densities at T = %g, ages 0 to %g by %g; %s",
                 im_census_name(census), im_grid_age(grid, densities->interval),
                 im_grid_age(grid, grid.ages - 1), grid.step,
                 densities->kind != IM_TWO_SEX ? im_model_name(densities->kind)
                 : model == NULL               ? "births given"
                 : model->law == IM_BILINEAR   ? "bilinear mating"
                                               : "harmonic mating");
}
