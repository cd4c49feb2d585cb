/* The XML parts of a zip archive, read as a stream of elements. */
#ifndef IM_IO_TABLE_CELLS_ARCHIVE_H
#define IM_IO_TABLE_CELLS_ARCHIVE_H

#include "io/table/cells/bytes.h"

typedef struct {
    struct zip *zip;
    const char *label;
    size_t unpacked; /* so far, over all parts */
} im_archive;

/* Names come without their namespace prefix. `text` is what the element held after its last
 * child. Either handler may be NULL. */
typedef struct {
    im_status (*start)(void *context, const char *name, const char **attributes, im_error *error);
    im_status (*end)(void *context, const char *name, const char *text, im_error *error);
} im_xml_handlers;

/* The archive borrows the bytes. */
im_status im_archive_open(im_archive *archive, const im_bytes *bytes, const char *label,
                          im_error *error);
void im_archive_close(im_archive *archive);

bool im_archive_has(const im_archive *archive, const char *part);
im_status im_archive_parse(im_archive *archive, const char *part, im_xml_handlers handlers,
                           void *context, im_error *error);

/* "" if the element has no such attribute. */
const char *im_xml_attribute(const char **attributes, const char *name);

#endif
