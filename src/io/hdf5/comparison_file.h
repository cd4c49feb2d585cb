/* A census's tables to compare with: under "comparison", or "series/comparison" in a series. */
#ifndef IM_IO_HDF5_COMPARISON_FILE_H
#define IM_IO_HDF5_COMPARISON_FILE_H

#include "core/census.h"
#include "io/hdf5/reader.h"

/* The census has its series already, if it is one. */
void im_comparison_read(im_h5_reader *reader, im_census *census);
void im_comparison_record(const im_census *census, im_record *record);

#endif
