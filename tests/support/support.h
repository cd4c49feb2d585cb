/* What the tests share. Criterion runs each test in a process of its own. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <criterion/criterion.h>
#include <invmort/invmort.h>
#include <math.h>

/* A path in a folder of this test's own, which is removed when the test ends. */
const char *scratch_path(const char *name);

/* Writes a scratch file and returns its path. */
const char *scratch_file(const char *name, const char *text);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);

/* Options from "name=value name=value". The caller frees them. */
im_options *options_from(const char *settings);

void expect_near(double actual, double expected, double tolerance, const char *what);
void expect_contains(const char *text, const char *part);

/* Stops the test, showing the message, unless the status is IM_OK. */
void require_ok(im_status status, const im_error *error);

#endif
