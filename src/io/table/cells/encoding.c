#include "io/table/cells/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

static const char UTF8_MARK[] = "\xEF\xBB\xBF";

static const struct {
    const char *signature, *advice;
} FOREIGN_FORMATS[] = {
    {"\xD0\xCF\x11\xE0", "this is a binary .xls workbook (or one with a password); open it in a "
                         "spreadsheet program and save it as .xlsx or CSV"},
    {"\x1F\x8B", "this file is compressed with gzip; unpack it, or pipe it in and name it \"-\""},
    {"\xFD\x37zXZ", "this file is compressed with xz; unpack it, or pipe it in and name it \"-\""},
    {"\x89HDF", "this is an HDF5 file, where text was expected"},
    {"%PDF-", "this is a PDF document; download the table as CSV or .xlsx"},
    {"PK\x03\x04", "this is a zip archive, where text was expected"},
};

/* By the byte-order mark, or else by where the zero bytes of Latin letters fall. */
static const char *wide_encoding(const im_bytes *bytes)
{
    if (bytes->size >= 4 && memcmp(bytes->data, "\xFF\xFE\0\0", 4) == 0) {
        return "UTF-32LE";
    }
    if (bytes->size >= 4 && memcmp(bytes->data, "\0\0\xFE\xFF", 4) == 0) {
        return "UTF-32BE";
    }
    const size_t sample = bytes->size < 400 ? bytes->size : 400;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++) {
        zeros[i % 2] += bytes->data[i] == '\0';
    }
    if (im_bytes_start_with(bytes, "\xFF\xFE") || (zeros[1] > sample / 4 && zeros[0] == 0)) {
        return "UTF-16LE";
    }
    if (im_bytes_start_with(bytes, "\xFE\xFF") || (zeros[0] > sample / 4 && zeros[1] == 0)) {
        return "UTF-16BE";
    }
    return NULL;
}

/* The length of the multi-byte UTF-8 sequence that starts here, or 0. The text ends in a NUL. */
static size_t sequence_length(const unsigned char *at)
{
    const size_t length = *at < 0xC2 ? 0 : *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : *at < 0xF5 ? 4 : 0;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

/* A stray byte in a footnote does not outvote the rest of the file. */
static bool is_mostly_utf8(const im_bytes *bytes)
{
    size_t sound = 0;
    size_t broken = 0;
    for (const unsigned char *at = (const unsigned char *)bytes->data; *at != '\0'; at++) {
        if (*at >= 0x80) {
            const size_t length = sequence_length(at);
            sound += length > 0;
            broken += length == 0;
            at += length > 0 ? length - 1 : 0;
        }
    }
    return broken == 0 || sound > broken;
}

/* Leaves the bytes as they were unless it returns IM_OK. */
static im_status convert(im_bytes *bytes, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return errno == ENOMEM ? IM_NO_MEMORY : IM_BAD_INPUT;
    }
    im_bytes converted = {0};
    char *from = bytes->data;
    size_t left = bytes->size;
    im_status status = IM_OK;
    while (status == IM_OK && left > 0) {
        if (!im_bytes_reserve(&converted, converted.size + left + 8)) {
            status = IM_NO_MEMORY;
            break;
        }
        char *to = converted.data + converted.size;
        size_t room = converted.capacity - converted.size - 1;
        if (iconv(converter, &from, &left, &to, &room) == (size_t)-1 && errno != E2BIG) {
            status = IM_BAD_INPUT;
        }
        converted.size = (size_t)(to - converted.data);
        *to = '\0';
    }
    iconv_close(converter);
    if (status == IM_OK && converted.data != NULL) {
        im_bytes_free(bytes);
        *bytes = converted;
    } else {
        im_bytes_free(&converted);
    }
    return status;
}

/* Also drops what DOS and padding leave at the end, and the marks of files that were joined. */
static void unify_line_ends(im_bytes *bytes)
{
    char *to = bytes->data;
    for (const char *from = bytes->data; *from != '\0'; from++) {
        if (*from == UTF8_MARK[0] && strncmp(from, UTF8_MARK, 3) == 0) {
            from += 2;
        } else if (*from == '\r' && from[1] != '\n') {
            *to++ = '\n';
        } else if (*from != '\r' && *from != '\x1A') {
            *to++ = *from;
        }
    }
    *to = '\0';
    bytes->size = (size_t)(to - bytes->data);
}

static bool holds_binary(const im_bytes *bytes)
{
    for (size_t i = strlen(bytes->data); i < bytes->size; i++) {
        if (bytes->data[i] != '\0') {
            return true;
        }
    }
    return false;
}

im_status im_bytes_decode(im_bytes *bytes, const char *label, im_error *error)
{
    for (size_t i = 0; i < sizeof FOREIGN_FORMATS / sizeof *FOREIGN_FORMATS; i++) {
        if (im_bytes_start_with(bytes, FOREIGN_FORMATS[i].signature)) {
            return im_fail(error, IM_BAD_INPUT, "%s: %s", label, FOREIGN_FORMATS[i].advice);
        }
    }
    const char *wide = wide_encoding(bytes);
    im_status status = wide != NULL ? convert(bytes, wide) : IM_OK;
    if (status == IM_OK && holds_binary(bytes)) {
        return im_fail(error, IM_BAD_INPUT, "%s: this is a binary file, not text", label);
    }
    if (status == IM_OK && !is_mostly_utf8(bytes)) {
        status = convert(bytes, "WINDOWS-1252");
        status = status == IM_BAD_INPUT ? convert(bytes, "ISO-8859-1") : status;
    }
    if (status == IM_NO_MEMORY) {
        return im_fail_memory(error);
    }
    if (status != IM_OK) {
        return im_fail(error, IM_BAD_INPUT, "%s: the text is not valid %s; save it as UTF-8", label,
                       wide != NULL ? wide : "Latin-1");
    }
    unify_line_ends(bytes);
    return IM_OK;
}
