/* What every part of the interface shares: outcomes, errors and notes. */
#ifndef INVMORT_COMMON_H
#define INVMORT_COMMON_H

#include <stdbool.h>
#include <stddef.h>

#if defined(__GNUC__)
#define IM_VISIBLE __attribute__((visibility("default")))
#else
#define IM_VISIBLE
#endif

#ifdef __cplusplus
#define IM_API extern "C" IM_VISIBLE
#else
#define IM_API IM_VISIBLE
#endif

/* Later versions may add values: treat anything but IM_OK as a failure. */
typedef enum {
    IM_OK = 0,
    IM_BAD_INPUT,  /* a file's content is wrong, or the method cannot use it */
    IM_BAD_OPTION, /* an option's name or value is wrong */
    IM_IO_ERROR,   /* a file could not be read or written */
    IM_NO_MEMORY,
    IM_NUMERICAL_ERROR
} im_status;

/* Filled by a call that fails. The message is one line: where, what, and what to do.
 * Every function accepts NULL in place of a pointer to this. */
typedef struct {
    im_status status;
    char message[1024];
} im_error;

/* Remarks say what was understood or chosen. Warnings say why an answer may mislead. */
typedef enum { IM_REMARK, IM_WARNING } im_note_kind;

/* The library's version, such as "0.1.0". */
IM_API const char *im_version(void);

#endif
