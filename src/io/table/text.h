/* Small text files, however they were saved. */
#ifndef IM_IO_TABLE_TEXT_H
#define IM_IO_TABLE_TEXT_H

#include "core/pool.h"

/* Reads a file of up to 10 MB, or standard input for "-", as UTF-8 with LF line ends and no
 * byte-order mark. */
im_status im_text_read(const char *path, im_pool *pool, char **text, im_error *error);

#endif
