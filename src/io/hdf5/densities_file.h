/* The layout of a census of kind "density". docs/formats.md describes it. */
#ifndef IM_IO_HDF5_DENSITIES_FILE_H
#define IM_IO_HDF5_DENSITIES_FILE_H

#include "core/densities.h"
#include "io/hdf5/gridded.h"

void im_densities_read(im_h5_reader *reader, im_densities *densities);
void im_densities_record(const im_densities *densities, im_record *record);

/* The layout of a profile or a series: one row, or one for each patch. */
im_layout im_densities_layout(const im_densities *densities, size_t length, const char *axis,
                              const char *units);

#endif
