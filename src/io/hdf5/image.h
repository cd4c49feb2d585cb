/* An HDF5 file in memory, whose bytes are the caller's once it is closed. */
#ifndef IM_IO_HDF5_IMAGE_H
#define IM_IO_HDF5_IMAGE_H

#include "io/hdf5/quiet.h"

#include <stdbool.h>

typedef struct {
    void *bytes; /* free() them, whatever happened */
    size_t length, capacity;
    bool failed; /* an allocation did */
} im_h5_image;

/* The image must stay where it is until the file is closed. Negative on failure. */
hid_t im_h5_create_image(im_h5_image *image);

/* Whether the bytes are a whole file. If `length` is set already, they are its beginning: the
 * caller has the rest, which HDF5 has given a place but not written. */
bool im_h5_close_image(hid_t file, im_h5_image *image);

#endif
