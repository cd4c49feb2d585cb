/* Looking into the categories of observations, and into the options that list categories. */
#ifndef IM_IO_TABLE_MEANING_CATEGORIES_H
#define IM_IO_TABLE_MEANING_CATEGORIES_H

#include "io/table/layout/dataset.h"

typedef struct {
    char name[208], value[208];
} im_category;

/* Each reads the entry at *at and moves past it; false at the end. An option's entries are parted
 * by ';', and are NAME=VALUE or just VALUE. */
bool im_category_next(const char **at, im_category *category);
bool im_category_next_wanted(const char **at, im_category *wanted);

/* The value is "" if the categories have no such name. */
im_category im_category_named(const char *categories, const char *name);

/* Finds the category that an option's entry asks for. */
bool im_category_find(const char *categories, const im_category *wanted, im_category *found);
bool im_category_occurs(const im_dataset *dataset, const im_category *wanted);

/* Whether an option lists a name. */
bool im_category_listed(const char *list, const char *name);

typedef enum {
    IM_ORDINARY,
    IM_USUAL,        /* "Medium" among variants */
    IM_PARTLY_TOTAL, /* "All areas", "Total - Marital status" */
    IM_TOTAL         /* just that word, or no value at all */
} im_preference;

im_preference im_category_preference(const char *value);

#endif
