#include "pipeline/describe.h"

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
