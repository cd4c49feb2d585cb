/* The groups /laws and /initial of a census of densities. docs/formats.md describes them. */
#ifndef IM_IO_HDF5_LAWS_FILE_H
#define IM_IO_HDF5_LAWS_FILE_H

#include "core/laws.h"
#include "io/hdf5/gridded.h"

/* NULL if the file has none. The formulas are not compiled until an inversion needs them. */
const im_laws *im_laws_read(im_h5_reader *reader, im_grid grid);

/* The record borrows the initial state. */
void im_laws_record(const im_laws *laws, im_grid grid, im_record *record);

#endif
