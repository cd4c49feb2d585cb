/* The group /model of a census of the two-sex model. */
#ifndef IM_IO_HDF5_TWO_SEX_FILE_H
#define IM_IO_HDF5_TWO_SEX_FILE_H

#include "core/two_sex.h"
#include "io/hdf5/reader.h"

im_two_sex *im_two_sex_read(im_h5_reader *reader, im_grid grid);
void im_two_sex_record(const im_two_sex *model, im_grid grid, im_record *record);

#endif
