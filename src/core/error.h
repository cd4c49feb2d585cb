/* Errors as values. */
#ifndef IM_CORE_ERROR_H
#define IM_CORE_ERROR_H

#include <invmort/common.h>

#define IM_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

void im_error_set(im_error *error, im_status status, const char *format, ...) IM_PRINTF(3, 4);

/* Puts "PLACE: " before the message, for a caller that knows the place when its callee did not. */
void im_error_locate(im_error *error, const char *format, ...) IM_PRINTF(2, 3);

/* Makes text safe to show on one line: control characters and broken UTF-8 become ' ' and '?'. */
void im_text_make_printable(char *text);

/* Records an error and yields its status: `return im_fail(error, IM_BAD_INPUT, "...");`.
 * A macro, so that static analysis sees which status comes back. */
#define im_fail(error, status, ...)                                                                \
    (im_error_set((error), (status), __VA_ARGS__), (im_status)(status))
#define im_fail_memory(error) im_fail((error), IM_NO_MEMORY, "out of memory")

#endif
