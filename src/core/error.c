#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

const char *im_version(void)
{
    return IM_VERSION;
}

/* The length of the UTF-8 sequence that starts here, or 0 if it is broken. */
static size_t sequence_length(const unsigned char *bytes)
{
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4) {
        return 0;
    }
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

void im_text_make_printable(char *text)
{
    unsigned char *at = (unsigned char *)text;
    while (*at != '\0') {
        const size_t length = sequence_length(at);
        if (length == 0) {
            *at = '?';
        } else if (*at < 0x20 || *at == 0x7F) {
            *at = ' ';
        }
        at += length > 0 ? length : 1;
    }
}

void im_error_set(im_error *error, im_status status, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    im_text_make_printable(error->message);
    error->status = status;
}

void im_error_locate(im_error *error, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    const im_error cause = *error;
    char place[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    im_error_set(error, cause.status, "%s: %s", place, cause.message);
}
