/* The tables of a series's intervals, one under another in the same datasets, so that a file has as
 * many datasets for a hundred dates as for two. The dataset GROUP/interval numbers each row's. */
#ifndef IM_IO_HDF5_STACKED_H
#define IM_IO_HDF5_STACKED_H

#include "io/hdf5/reader.h"

/* Where each interval's rows start among `rows`, and then where the last one's end. NULL after an
 * error. With no intervals the table is not stacked, and all the rows are of one. */
const size_t *im_stacked_read(im_h5_reader *reader, const char *group, size_t rows,
                              size_t intervals);

#endif
