#include "support/support.h"

#include "core/pool.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static im_pool paths;
static char *folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    im_pool_free(&paths);
}

const char *scratch_path(const char *name)
{
    if (folder == NULL) {
        const char *parent = getenv("TMPDIR");
        folder = im_pool_format(&paths, "%s/invmort-XXXXXX", parent != NULL ? parent : "/tmp");
        cr_assert_not_null(mkdtemp(folder));
        atexit(remove_folder);
    }
    return im_pool_format(&paths, "%s/%s", folder, name);
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file);
    cr_assert_eq(fwrite(bytes, 1, size, file), size);
    cr_assert_eq(fclose(file), 0);
    return path;
}

const char *scratch_file(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

im_options *options_from(const char *settings)
{
    im_options *options = im_options_create();
    char *copy = strdup(settings);
    char *rest = NULL;
    for (char *name = strtok_r(copy, " ", &rest); name != NULL; name = strtok_r(NULL, " ", &rest)) {
        char *value = name + strcspn(name, "=");
        *value++ = '\0';
        im_error error;
        require_ok(im_options_set(options, name, value, &error), &error);
    }
    free(copy);
    return options;
}

void expect_near(double actual, double expected, double tolerance, const char *what)
{
    cr_expect(fabs(actual - expected) <= tolerance, "%s: %.12g is not within %.3g of %.12g", what,
              actual, tolerance, expected);
}

void expect_contains(const char *text, const char *part)
{
    cr_expect(text != NULL && strstr(text, part) != NULL, "\"%s\" is not in \"%s\"", part,
              text != NULL ? text : "(nothing)");
}

void require_ok(im_status status, const im_error *error)
{
    cr_assert_eq(status, IM_OK, "%s", status == IM_OK ? "" : error->message);
}
