#include "io/prior_entries.h"

#include "io/table/labels/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_KEY = 80 };

bool im_entries_ok(im_entries *in)
{
    if (in->status == IM_OK && in->pool->failed) {
        in->status = im_fail_memory(in->error);
    }
    return in->status == IM_OK;
}

void im_entries_refuse(im_entries *in, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *cause = im_pool_vformat(in->pool, format, arguments);
    va_end(arguments);
    if (im_entries_ok(in)) {
        const im_ini_entry *entry = im_ini_find(&in->ini, in->section, key);
        char line[32] = "";
        snprintf(line, entry != NULL ? sizeof line : 0, ":%zu", entry != NULL ? entry->line : 0);
        in->status = im_fail(in->error, IM_BAD_INPUT, "%s%s: [%s] %s %s", in->path, line,
                             in->section, key, cause);
    }
}

/* Whether two names differ by a slip of a letter or two, and not by a number. */
static bool resembles(const char *one, const char *other)
{
    size_t lengths[2] = {strlen(one), strlen(other)};
    while (lengths[0] > 0 && lengths[1] > 0 && one[lengths[0] - 1] == other[lengths[1] - 1]) {
        lengths[0]--;
        lengths[1]--;
    }
    size_t same = 0;
    while (same < lengths[0] && same < lengths[1] && one[same] == other[same]) {
        same++;
    }
    return lengths[0] <= same + 2 && lengths[1] <= same + 2 &&
           same + strcspn(one + same, "0123456789") >= lengths[0] &&
           same + strcspn(other + same, "0123456789") >= lengths[1];
}

static void refuse_missing(im_entries *in, const char *key)
{
    bool has_section = false;
    for (size_t i = 0; i < in->ini.count; i++) {
        const im_ini_entry *entry = &in->ini.entries[i];
        if (strcmp(entry->section, in->section) == 0) {
            has_section = true;
            if (!in->read[i] && resembles(entry->key, key)) {
                im_entries_refuse(in, entry->key, "is unknown, and %s is missing", key);
            }
        }
    }
    if (has_section) {
        im_entries_refuse(in, key, "is missing");
    } else {
        in->status =
            im_fail(in->error, IM_BAD_INPUT, "%s: the section [%s] is missing%s", in->path,
                    in->section, strcmp(in->section, "prior") == 0 ? ", so this is no prior" : "");
    }
}

const char *im_entries_text(im_entries *in, const char *key)
{
    const im_ini_entry *entry = im_entries_ok(in) ? im_ini_find(&in->ini, in->section, key) : NULL;
    if (entry != NULL) {
        in->read[entry - in->ini.entries] = true;
    } else if (im_entries_ok(in)) {
        refuse_missing(in, key);
    }
    return entry != NULL ? entry->value : "";
}

void im_entries_refuse_unread(im_entries *in)
{
    for (size_t i = 0; i < in->ini.count && im_entries_ok(in); i++) {
        const im_ini_entry *entry = &in->ini.entries[i];
        if (!in->read[i] && strcmp(entry->section, in->section) == 0) {
            im_entries_refuse(in, entry->key, "is unknown, or has no use here");
        }
    }
}

im_entry_words im_entries_words(im_entries *in, const char *key, size_t most)
{
    im_entry_words found = {0};
    char *rest = NULL;
    char *copy = im_pool_text(in->pool, im_entries_text(in, key));
    for (char *word = im_entries_ok(in) ? strtok_r(copy, " \t", &rest) : NULL; word != NULL;
         word = strtok_r(NULL, " \t", &rest)) {
        if (found.count == most) {
            im_entries_refuse(in, key, "has more than %zu entries", most);
            break;
        }
        found.word[found.count++] = word;
    }
    return found;
}

im_entry_words im_entries_names(im_entries *in, const char *key, size_t most)
{
    const im_entry_words names = im_entries_words(in, key, most);
    for (size_t k = 0; k < names.count; k++) {
        for (size_t earlier = 0; earlier < k; earlier++) {
            if (strcmp(names.word[earlier], names.word[k]) == 0) {
                im_entries_refuse(in, key, "names \"%.40s\" twice", names.word[k]);
            }
        }
    }
    return names;
}

static void read_numbers(im_entries *in, const char *key, im_entry_range allowed, double *values,
                         size_t count)
{
    const im_entry_words found = im_entries_words(in, key, IM_MOST_WORDS);
    if (im_entries_ok(in) && found.count != count) {
        im_entries_refuse(in, key, "has %zu number%s, but needs %zu", found.count,
                          found.count == 1 ? "" : "s", count);
    }
    for (size_t k = 0; k < found.count && im_entries_ok(in); k++) {
        if (strchr(found.word[k], ',') != NULL) {
            im_entries_refuse(in, key,
                              "has \"%.40s\"; write decimal points, and spaces between numbers",
                              found.word[k]);
        } else if (im_value_parse(found.word[k], '.', &values[k]) != IM_VALUE_NUMBER ||
                   !(values[k] >= allowed.least && values[k] <= allowed.most)) {
            im_entries_refuse(in, key, "has \"%.40s\" where a number from %g to %g is needed",
                              found.word[k], allowed.least, allowed.most);
        }
    }
}

double im_entries_number(im_entries *in, const char *key, im_entry_range allowed)
{
    double value = 0.0;
    read_numbers(in, key, allowed, &value, 1);
    return value;
}

double *im_entries_vector(im_entries *in, const char *key, im_entry_range allowed, size_t count)
{
    double *values = im_pool_doubles(in->pool, count);
    read_numbers(in, key, allowed, values, count);
    return values;
}

im_dense im_entries_matrix(im_entries *in, const char *key, size_t rows, size_t columns)
{
    const im_dense matrix = im_dense_alloc(in->pool, rows, columns);
    for (size_t row = 0; row < rows && im_entries_ok(in); row++) {
        char name[LONGEST_KEY];
        snprintf(name, sizeof name, "%s_%zu", key, row + 1);
        read_numbers(in, name, IM_ANY_NUMBER, im_dense_row(matrix, row), columns);
    }
    return matrix;
}

im_dense im_entries_covariance(im_entries *in, const char *key, size_t size)
{
    const im_dense matrix = im_dense_alloc(in->pool, size, size);
    const im_dense root = im_dense_alloc(in->pool, size, size);
    char name[LONGEST_KEY] = "";
    for (size_t row = 0; row < size && im_entries_ok(in); row++) {
        snprintf(name, sizeof name, "%s_%zu", key, row + 1);
        read_numbers(in, name, IM_ANY_NUMBER, im_dense_row(matrix, row), row + 1);
        for (size_t column = 0; column < row; column++) {
            im_dense_row(matrix, column)[row] = im_dense_row(matrix, row)[column];
        }
    }
    if (im_entries_ok(in)) {
        im_dense_copy(root, matrix);
        if (isnan(im_dense_factor(root))) {
            im_entries_refuse(in, name, "ends a covariance that is not positive definite");
        }
    }
    return matrix;
}

size_t im_entries_choice(im_entries *in, const char *key, const char *word, im_namer *name)
{
    for (size_t index = 0; name(index) != NULL; index++) {
        if (strcmp(name(index), word) == 0) {
            return index;
        }
    }
    const char *known = name(0);
    for (size_t index = 1; known != NULL && name(index) != NULL; index++) {
        known = im_pool_format(in->pool, "%s %s", known, name(index));
    }
    im_entries_refuse(in, key, "has \"%.40s\", which is none of: %s", word,
                      known != NULL ? known : "");
    return 0;
}
