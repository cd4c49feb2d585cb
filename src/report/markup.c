#include "report/markup.h"

#include <string.h>

/* The bytes of the character that starts here, or 0 if it is no UTF-8 or XML forbids it. */
static size_t character_length(const unsigned char *text)
{
    static const unsigned long SMALLEST[] = {0, 0x20, 0x80, 0x800, 0x10000};
    const size_t length = text[0] < 0x80   ? 1
                          : text[0] < 0xC0 ? 0
                          : text[0] < 0xE0 ? 2
                          : text[0] < 0xF0 ? 3
                          : text[0] < 0xF8 ? 4
                                           : 0;
    unsigned long code = length == 1 ? text[0] : text[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3FU);
    }
    const bool forbidden = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
    return code < SMALLEST[length] || code > 0x10FFFF || forbidden ? 0 : length;
}

void im_put_escaped(FILE *out, const char *text)
{
    while (*text != '\0') {
        const size_t length = character_length((const unsigned char *)text);
        if (length == 0) {
            fputc((unsigned char)*text < ' ' ? ' ' : '?', out);
        } else if (strchr("<>&\"'", *text) != NULL) {
            fprintf(out, "&#%d;", *text);
        } else {
            fwrite(text, 1, length, out);
        }
        text += length > 0 ? length : 1;
    }
}

void im_put_element(FILE *out, const char *tag, const char *text)
{
    fprintf(out, "<%s>", tag);
    im_put_escaped(out, text);
    fprintf(out, "</%s>", tag);
}

void im_put_url_encoded(FILE *out, const char *text)
{
    for (const unsigned char *byte = (const unsigned char *)text; *byte != '\0'; byte++) {
        if (*byte < ' ' || *byte > '~' || strchr("\"#%&<>?", *byte) != NULL) {
            fprintf(out, "%%%02X", *byte);
        } else {
            fputc(*byte, out);
        }
    }
}

const char *im_phrase(im_pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = im_pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text != NULL ? text : "";
}

bool im_close_text(FILE *out)
{
    const bool failed = ferror(out) != 0;
    return fclose(out) == 0 && !failed;
}
