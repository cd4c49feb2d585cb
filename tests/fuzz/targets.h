/* Parsers under arbitrary input. Each target aborts if a parser breaks a promise; a refusal with a
 * message is no fault. scripts/fuzz.sh drives them with libFuzzer, and the unit tests with seeded
 * mutations. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stddef.h>

/* Targets that need a file write it at `path`. */
typedef void (*fuzz_target)(const char *path, const char *data, size_t size);

/* The first byte picks what the table is read as, and the second the options. */
void fuzz_table(const char *path, const char *data, size_t size);

/* As fuzz_table, but the rest is the XML parts of a workbook, parted by form feeds: the sheet, the
 * strings, the styles, the list of sheets and their relations. */
void fuzz_workbook(const char *path, const char *data, size_t size);

/* Numbers, ages, dates and headings. */
void fuzz_label(const char *path, const char *data, size_t size);

/* What follows a form feed is a table, which the scenario can name by its own name plus ".csv". */
void fuzz_scenario(const char *path, const char *data, size_t size);

#endif
