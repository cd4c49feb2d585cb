/* The name and version at the root of every file. */
#ifndef IM_IO_HDF5_FORMAT_H
#define IM_IO_HDF5_FORMAT_H

#include "core/result.h"
#include "io/hdf5/reader.h"

/* Raise this only with a migration: every file that a release wrote must still open. */
enum { IM_FORMAT_VERSION = 1 };

void im_format_record(im_record *record, im_format format);

/* Refuses a file of another program, or of a version that this one does not know. */
im_format im_format_read(im_h5_reader *reader);

#endif
