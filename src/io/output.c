#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_NAMES_TRIED = 1000 };

static im_status refuse_input(const char *path, const struct stat *target, const im_texts *inputs,
                              im_error *error)
{
    for (size_t i = 0; i < inputs->count; i++) {
        struct stat input;
        const char *name = inputs->items[i];
        const int found = strcmp(name, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(name, &input);
        if (found == 0 && input.st_dev == target->st_dev && input.st_ino == target->st_ino) {
            return im_fail(
                error, IM_IO_ERROR,
                "%s: is an input of this run and will not be overwritten; choose another "
                "output file",
                path);
        }
    }
    return IM_OK;
}

/* Returns errno, or 0. Closes the file in either case. */
static int write_and_close(int file, const char *bytes, size_t size, bool flush)
{
    int cause = 0;
    while (size > 0 && cause == 0) {
        const ssize_t written = write(file, bytes, size);
        if (written > 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (written == 0 || errno != EINTR) {
            cause = written == 0 ? EIO : errno;
        }
    }
    if (cause == 0 && flush && fsync(file) != 0 && errno != EINVAL) {
        cause = errno;
    }
    return close(file) != 0 && cause == 0 ? errno : cause;
}

/* Unlike mkstemp, this gives the file the permissions that the user's umask asks for. */
static int create_beside(const char *path, char *temporary, size_t size)
{
    const char *slash = strrchr(path, '/');
    const int folder = slash != NULL ? (int)(slash - path) + 1 : 0;
    int file = -1;
    errno = EEXIST;
    for (int i = 0; file < 0 && errno == EEXIST && i < MOST_NAMES_TRIED; i++) {
        if ((size_t)snprintf(temporary, size, "%.*s.invmort-%ld-%d.tmp", folder, path,
                             (long)getpid(), i) >= size) {
            errno = ENAMETOOLONG;
            break;
        }
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    return file;
}

static int replace(const char *path, const struct stat *existing, const void *bytes, size_t size)
{
    char resolved[PATH_MAX];
    char temporary[PATH_MAX];
    if (existing != NULL && realpath(path, resolved) != NULL) {
        path = resolved; /* replace what a link points to, not the link */
    }
    if (existing != NULL && access(path, W_OK) != 0) {
        return errno;
    }
    const int file = create_beside(path, temporary, sizeof temporary);
    if (file < 0) {
        return errno;
    }
    if (existing != NULL) {
        fchmod(file, existing->st_mode & 0777);
    }
    int cause = write_and_close(file, bytes, size, true);
    if (cause == 0 && rename(temporary, path) != 0) {
        cause = errno;
    }
    if (cause != 0) {
        unlink(temporary);
    }
    return cause;
}

im_status im_write_file(const char *path, const void *bytes, size_t size, const im_texts *inputs,
                        im_error *error)
{
    struct stat target;
    const bool exists = stat(path, &target) == 0;
    int cause = 0;
    if (exists && !S_ISREG(target.st_mode)) { /* a device or a pipe is written to, not replaced */
        const int file = open(path, O_WRONLY | O_CLOEXEC);
        cause = file < 0 ? errno : write_and_close(file, bytes, size, false);
    } else if (exists && refuse_input(path, &target, inputs, error) != IM_OK) {
        return IM_IO_ERROR;
    } else {
        cause = replace(path, exists ? &target : NULL, bytes, size);
    }
    return cause == 0 ? IM_OK
                      : im_fail(error, IM_IO_ERROR, "%s: cannot write: %s", path, strerror(cause));
}
