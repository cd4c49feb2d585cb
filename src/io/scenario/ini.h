/* The entries of an INI file, with the line that each came from. */
#ifndef IM_IO_SCENARIO_INI_H
#define IM_IO_SCENARIO_INI_H

#include "core/pool.h"

typedef struct {
    const char *section, *key; /* in lower case */
    const char *value;
    size_t line;
} im_ini_entry;

typedef struct {
    size_t count;
    im_ini_entry *entries;
} im_ini;

/* A value may continue on indented lines. '#' and ';' start comments. `path` is for messages. */
im_status im_ini_parse(const char *path, const char *text, im_pool *pool, im_ini *ini,
                       im_error *error);

/* NULL if there is no such entry. */
const im_ini_entry *im_ini_find(const im_ini *ini, const char *section, const char *key);

#endif
