/* Files to a census. */
#include "core/options/options.h"
#include "io/hdf5/census_file.h"
#include "io/table/tables.h"
#include "pipeline/describe.h"
#include "pipeline/finish.h"

/* A census file holds one region and one pair of dates, so there is little left to select. */
static im_status select_from_file(const im_options *options, im_census *census, im_error *error)
{
    const im_reading_options *reading = &options->reading;
    const char *const for_counts[] = {"births", "migration", "deaths", "from", "to", "region"};
    for (size_t i = 0; census->kind == IM_DENSITIES && i < sizeof for_counts / sizeof *for_counts;
         i++) {
        if (im_options_given(options, for_counts[i]) != NULL) {
            return im_fail(error, IM_BAD_INPUT, "%s: holds densities, to which --%s does not apply",
                           im_census_name(census), for_counts[i]);
        }
    }
    if (reading->from != NULL || reading->to != NULL || reading->region != NULL) {
        im_notes_add(&census->notes, IM_WARNING,
                     "a census file holds one region and one pair of dates; --from, --to and "
                     "--region select nothing in it");
    }
    if (reading->sex == IM_UNSET) {
        return IM_OK;
    }
    if (census->kind == IM_DENSITIES) {
        im_notes_add(&census->notes, IM_WARNING, "--sex selects nothing in a census of densities");
        return IM_OK;
    }
    if (!im_counts_have(&census->counts, reading->sex)) {
        return im_fail(error, IM_BAD_INPUT, "%s: has no %s counts", im_census_name(census),
                       im_sex_name(reading->sex));
    }
    for (int date = 0; date < IM_DATES; date++) {
        census->counts.population[date][!reading->sex] = (im_bins){0};
    }
    return IM_OK;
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
        im_status status = im_census_file_read(paths[i], census, error);
        if (status == IM_OK) {
            status = select_from_file(options, census, error);
        }
        if (status == IM_OK) {
            im_census_describe(census);
        }
        return status;
    }
    return im_tables_read_counts(paths, count, &options->reading, census, error);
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
