/* The layouts of the kinds "counts" and "series". docs/formats.md describes them. */
#ifndef IM_IO_HDF5_COUNTS_FILE_H
#define IM_IO_HDF5_COUNTS_FILE_H

#include "core/census.h"
#include "io/hdf5/reader.h"

void im_counts_read(im_h5_reader *reader, bool is_series, im_census *census);
void im_counts_record(const im_census *census, im_record *record);

#endif
