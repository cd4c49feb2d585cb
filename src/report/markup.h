/* Text on its way into HTML and SVG. */
#ifndef IM_REPORT_MARKUP_H
#define IM_REPORT_MARKUP_H

#include "core/pool.h"

#include <stdio.h>

/* Writes any bytes so that they are text, and valid XML, inside an element or an attribute. */
void im_put_escaped(FILE *out, const char *text);

/* <tag>text</tag>, with the text escaped. */
void im_put_element(FILE *out, const char *tag, const char *text);

/* Percent-encodes what may not stand in a data URL between double quotes. */
void im_put_url_encoded(FILE *out, const char *text);

/* As im_pool_format, but "" when memory runs out. */
const char *im_phrase(im_pool *pool, const char *format, ...) IM_PRINTF(2, 3);

/* Closes a stream from open_memstream. False if any of its text was lost. */
bool im_close_text(FILE *out);

#endif
