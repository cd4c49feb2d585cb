#include "core/census.h"

#include <stdlib.h>

im_census *im_census_create(void)
{
    return calloc(1, sizeof(im_census));
}

im_count_series im_census_intervals(const im_census *census)
{
    return census->series.intervals > 0 ? census->series : (im_count_series){1, &census->counts};
}

im_counts *im_census_copy_intervals(im_census *census)
{
    const im_count_series all = im_census_intervals(census);
    return im_pool_copy(&census->pool, all.interval, all.intervals, sizeof *all.interval);
}

void im_census_set_intervals(im_census *census, const im_counts *intervals)
{
    census->counts = intervals[0];
    census->series.interval = census->series.intervals > 0 ? intervals : NULL;
}

const char *im_census_name(const im_census *census)
{
    return census->sources.count > 0 ? census->sources.items[0] : "census";
}

const char *im_census_note(const im_census *census, im_note_kind kind, size_t index)
{
    return im_notes_get(&census->notes, kind, index);
}

void im_census_free(im_census *census)
{
    if (census != NULL) {
        im_pool_free(&census->notes.pool);
        im_pool_free(&census->state.pool);
        im_pool_free(&census->pool);
        free(census);
    }
}
