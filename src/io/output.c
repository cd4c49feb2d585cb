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

typedef struct {
    const char *path; /* as the user gave it */
    im_producer produce;
    const void *context;
    im_error *error;
} content;

static im_status fail(const content *wanted)
{
    return im_fail(wanted->error, IM_IO_ERROR, "%s: cannot write: %s", wanted->path,
                   strerror(errno));
}

/* Closes the file in any case. Devices and pipes cannot be flushed to disk, and say EINVAL. */
static im_status fill(int file, const content *wanted)
{
    FILE *out = fdopen(file, "wb");
    if (out == NULL) {
        const im_status status = fail(wanted);
        close(file);
        return status;
    }
    im_status status = wanted->produce(wanted->context, out, wanted->error);
    if (status == IM_OK &&
        (fflush(out) != 0 || ferror(out) || (fsync(file) != 0 && errno != EINVAL))) {
        status = fail(wanted);
    }
    return fclose(out) != 0 && status == IM_OK ? fail(wanted) : status;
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

static im_status replace(const struct stat *existing, const content *wanted)
{
    char resolved[PATH_MAX];
    char temporary[PATH_MAX];
    const char *path = wanted->path;
    if (existing != NULL) { /* replace what a link points to, not the link */
        path = realpath(path, resolved);
        if (path == NULL || access(path, W_OK) != 0) {
            return fail(wanted);
        }
    }
    const int file = create_beside(path, temporary, sizeof temporary);
    if (file < 0) {
        return fail(wanted);
    }
    if (existing != NULL) {
        fchmod(file, existing->st_mode & 0777);
    }
    im_status status = fill(file, wanted);
    if (status == IM_OK && rename(temporary, path) != 0) {
        status = fail(wanted);
    }
    if (status != IM_OK) {
        unlink(temporary);
    }
    return status;
}

im_status im_write_stream(const char *path, im_producer produce, const void *context,
                          const im_texts *inputs, im_error *error)
{
    const content wanted = {path, produce, context, error};
    struct stat target;
    if (stat(path, &target) != 0) {
        return replace(NULL, &wanted);
    }
    if (!S_ISREG(target.st_mode)) { /* a device or a pipe is written to, not replaced */
        const int file = open(path, O_WRONLY | O_CLOEXEC);
        return file < 0 ? fail(&wanted) : fill(file, &wanted);
    }
    const im_status status = refuse_input(path, &target, inputs, error);
    return status == IM_OK ? replace(&target, &wanted) : status;
}

typedef struct {
    const void *bytes;
    size_t size;
} block;

static im_status produce_block(const void *context, FILE *out, im_error *error)
{
    (void)error;
    fwrite(((const block *)context)->bytes, 1, ((const block *)context)->size, out);
    return IM_OK;
}

im_status im_write_file(const char *path, const void *bytes, size_t size, const im_texts *inputs,
                        im_error *error)
{
    return im_write_stream(path, produce_block, &(block){bytes, size}, inputs, error);
}
