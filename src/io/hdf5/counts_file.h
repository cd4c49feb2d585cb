/* The layout of a census of kind "counts". docs/formats.md describes it. */
#ifndef IM_IO_HDF5_COUNTS_FILE_H
#define IM_IO_HDF5_COUNTS_FILE_H

#include "core/counts.h"
#include "io/hdf5/reader.h"

void im_counts_read(im_h5_reader *reader, im_counts *counts);
void im_counts_record(const im_counts *counts, im_record *record);

#endif
