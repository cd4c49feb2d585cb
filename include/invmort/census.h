/* A census: everything that an inversion is given. It holds either densities on a grid, with the
 * model that links them to the past, or counts in age groups at two dates or more, with any outside
 * estimates. */
#ifndef INVMORT_CENSUS_H
#define INVMORT_CENSUS_H

#include <invmort/options.h>

typedef struct im_census im_census;

/* Reads one census file (HDF5), the input stored in one result file, or tables of counts.
 * Uses the "reading" options. */
IM_API im_status im_census_read(const char *const *paths, size_t path_count,
                                const im_options *options, im_census **census, im_error *error);

/* Runs the forward model of a scenario file and takes its census. Uses the "simulation" options. */
IM_API im_status im_census_simulate(const char *scenario_path, const im_options *options,
                                    im_census **census, im_error *error);

/* Writes a census file, whole or not at all. Refuses to replace a file that it came from. */
IM_API im_status im_census_write(const im_census *census, const char *path, im_error *error);

/* The index-th note of a kind made while reading or simulating, or NULL past the last. */
IM_API const char *im_census_note(const im_census *census, im_note_kind kind, size_t index);

IM_API void im_census_free(im_census *census);

#endif
