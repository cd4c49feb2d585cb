/* Files to a census. */
#include "core/options/options.h"
#include "io/hdf5/census_file.h"
#include "io/table/tables.h"
#include "pipeline/describe.h"
#include "pipeline/finish.h"

#include <string.h>

static im_status refuse_options_for_counts(const im_options *options, const im_census *census,
                                           im_error *error)
{
    const char *const for_counts[] = {"births", "migration", "deaths",   "from",           "to",
                                      "region", "series",    "evidence", "child-mortality"};
    for (size_t i = 0; i < sizeof for_counts / sizeof *for_counts; i++) {
        const bool is_off = strcmp(for_counts[i], "series") == 0 && !options->reading.series;
        if (im_options_given(options, for_counts[i]) != NULL && !is_off) {
            return im_fail(error, IM_BAD_INPUT, "%s: holds densities, to which --%s does not apply",
                           im_census_name(census), for_counts[i]);
        }
    }
    return IM_OK;
}

static im_status select_sex(int sex, im_census *census, im_error *error)
{
    if (!im_counts_have(&census->counts, sex)) {
        return im_fail(error, IM_BAD_INPUT, "%s: has no %s counts", im_census_name(census),
                       im_sex_name(sex));
    }
    im_counts *intervals = im_census_copy_intervals(census);
    if (intervals == NULL) {
        return im_fail_memory(error);
    }
    for (size_t k = 0; k < im_census_intervals(census).intervals; k++) {
        intervals[k].population[IM_FIRST][!sex] = intervals[k].population[IM_SECOND][!sex] =
            (im_bins){0};
    }
    im_census_set_intervals(census, intervals);
    return IM_OK;
}

static im_status make_series_of_pair(im_census *census, im_error *error)
{
    census->series = (im_count_series){1, im_census_copy_intervals(census)};
    if (census->comparison[IM_MALE].rows + census->comparison[IM_FEMALE].rows > 0) {
        census->series_comparison =
            im_pool_copy(&census->pool, census->comparison, 1, sizeof census->comparison);
        memset(census->comparison, 0, sizeof census->comparison);
    }
    return census->pool.failed ? im_fail_memory(error) : IM_OK;
}

/* A census file holds one region and its dates, so there is little left to select. */
static im_status select_from_file(const im_options *options, im_census *census, im_error *error)
{
    const im_reading_options *reading = &options->reading;
    if (census->kind == IM_DENSITIES) {
        if (reading->sex != IM_UNSET) {
            im_notes_add(&census->notes, IM_WARNING,
                         "--sex selects nothing in a census of densities");
        }
        return refuse_options_for_counts(options, census, error);
    }
    /* A census without a name takes --region for its rows of evidence. */
    const bool names_evidence = census->counts.region == NULL && reading->evidence != NULL;
    if (reading->from != NULL || reading->to != NULL ||
        (reading->region != NULL && !names_evidence)) {
        im_notes_add(&census->notes, IM_WARNING,
                     "a census file holds one region and one %s of dates; --from, --to and "
                     "--region select nothing in it",
                     census->series.intervals > 0 ? "series" : "pair");
    }
    const im_status status = reading->series && census->series.intervals == 0
                                 ? make_series_of_pair(census, error)
                                 : IM_OK;
    return status == IM_OK && reading->sex != IM_UNSET ? select_sex(reading->sex, census, error)
                                                       : status;
}

static im_status read_population(const char *const *paths, size_t count, const im_options *options,
                                 im_census *census, im_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!im_is_hdf5(paths[i])) {
            continue;
        }
        if (count > 1) {
            return im_fail(
                error, IM_BAD_INPUT,
                "%s: an HDF5 census is complete, and cannot be combined with other files",
                paths[i]);
        }
        im_status status = im_tables_refuse_both_sexes(&options->reading, error);
        status = status == IM_OK
                     ? im_census_file_read(paths[i], options->reading.skip_missing, census, error)
                     : status;
        if (status == IM_OK) {
            status = select_from_file(options, census, error);
        }
        if (status == IM_OK) {
            im_census_describe(census);
        }
        return status;
    }
    const im_status status = im_tables_read_counts(paths, count, &options->reading, census, error);
    if (status == IM_OK && options->reading.series) {
        im_census_describe(census);
    }
    return status;
}

im_status im_census_read(const char *const *paths, size_t path_count, const im_options *options,
                         im_census **census, im_error *error)
{
    const im_options defaults = im_options_default();
    options = options != NULL ? options : &defaults;
    *census = NULL;
    if (path_count == 0) {
        return im_fail(error, IM_BAD_OPTION, "no census file was given");
    }
    *census = im_census_create();
    im_status status = *census != NULL ? read_population(paths, path_count, options, *census, error)
                                       : im_fail_memory(error);
    if (status == IM_OK) {
        status = im_tables_read_extras(&options->reading, *census, error);
    }
    return im_census_finish(census, status, error);
}
