/* From the bytes of a text file to UTF-8. */
#ifndef IM_IO_TABLE_CELLS_ENCODING_H
#define IM_IO_TABLE_CELLS_ENCODING_H

#include "io/table/cells/bytes.h"

/* Leaves NUL-terminated UTF-8 with LF line ends and no byte-order mark. Text that is neither
 * UTF-8, UTF-16 nor UTF-32 is taken as Windows-1252. A binary file is refused, by name if its
 * format is a common one. `label` names the file in messages. */
im_status im_bytes_decode(im_bytes *bytes, const char *label, im_error *error);

#endif
