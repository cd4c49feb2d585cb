/* Records (core/record.h) as HDF5 files, with units and dimension scales. */
#ifndef IM_IO_HDF5_WRITER_H
#define IM_IO_HDF5_WRITER_H

#include "core/record.h"

typedef struct {
    const char *group; /* where the record goes: "" for the root, else "name/" */
    const im_record *record;
} im_h5_part;

/* The file is built in memory and then written by io/output.h: HDF5 does not recover from a failed
 * write, so it is never shown one. */
im_status im_h5_write(const char *path, const im_h5_part *parts, size_t count,
                      const im_texts *inputs, im_error *error);

#endif
