/* A record as bytes, to be kept or sent to another process on a machine of the same kind.
 * Only paths, numbers and texts travel: arrays arrive flat, and without units. */
#ifndef IM_STUDY_PACKING_H
#define IM_STUDY_PACKING_H

#include "core/record.h"

/* The caller frees the bytes. NULL when memory runs out. */
void *im_pack(const im_record *record, size_t *size);

/* Adds the entries to a record. */
im_status im_unpack(const void *bytes, size_t size, im_record *record, im_error *error);

#endif
