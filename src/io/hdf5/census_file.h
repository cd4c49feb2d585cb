/* Census files, and the census that a result file keeps under /input. */
#ifndef IM_IO_HDF5_CENSUS_FILE_H
#define IM_IO_HDF5_CENSUS_FILE_H

#include "core/census.h"
#include "core/record.h"

im_status im_census_file_read(const char *path, bool skip_missing, im_census *census,
                              im_error *error);

void im_census_record(const im_census *census, im_record *record);

/* Whether a regular file begins as HDF5 files do. */
bool im_is_hdf5(const char *path);

/* The same with the census's notes, as a result holds it under "input". */
void im_census_record_as_input(const im_census *census, im_record *record);

#endif
