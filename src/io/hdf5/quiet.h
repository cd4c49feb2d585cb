/* HDF5 prints its error stack unless told not to. The setting is the host program's, so it is
 * changed only while a file is open. */
#ifndef IM_IO_HDF5_QUIET_H
#define IM_IO_HDF5_QUIET_H

#include <hdf5.h>

typedef struct {
    H5E_auto2_t printer;
    void *data;
} im_h5_printer;

static inline im_h5_printer im_h5_silence(void)
{
    im_h5_printer before = {0};
    H5Eget_auto2(H5E_DEFAULT, &before.printer, &before.data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return before;
}

static inline void im_h5_restore(im_h5_printer before)
{
    H5Eset_auto2(H5E_DEFAULT, before.printer, before.data);
}

/* Closes an identifier of any type. One that a failed call returned is passed over. */
static inline void im_h5_release(hid_t id)
{
    if (id >= 0) {
        H5Idec_ref(id);
    }
}

#endif
