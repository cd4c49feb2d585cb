#include "io/table/meaning/categories.h"

#include <stdio.h>
#include <string.h>

static const char NAME_END[] = {IM_NAME_END, '\0'};
static const char CATEGORY_END[] = {IM_CATEGORY_END, '\0'};

static bool next_pair(const char **at, const char *middle, const char *end, im_category *pair)
{
    if (*at == NULL || **at == '\0') {
        return false;
    }
    const size_t length = strcspn(*at, end);
    const char *joint = memchr(*at, *middle, length);
    const size_t value = joint != NULL ? (size_t)(joint - *at) + 1 : 0;
    snprintf(pair->name, sizeof pair->name, "%.*s", (int)(value - (value > 0)), *at);
    snprintf(pair->value, sizeof pair->value, "%.*s", (int)(length - value), *at + value);
    *at += length + ((*at)[length] != '\0');
    return true;
}

bool im_category_next(const char **at, im_category *category)
{
    return next_pair(at, NAME_END, CATEGORY_END, category);
}

bool im_category_next_wanted(const char **at, im_category *wanted)
{
    return next_pair(at, "=", ";", wanted);
}

static bool same_words(const char *a, const char *b)
{
    const im_words first = im_words_of(a);
    const im_words second = im_words_of(b);
    return im_words_same(&first, &second);
}

im_category im_category_named(const char *categories, const char *name)
{
    im_category category;
    while (im_category_next(&categories, &category)) {
        if (strcmp(category.name, name) == 0) {
            return category;
        }
    }
    category.value[0] = '\0';
    return category;
}

bool im_category_find(const char *categories, const im_category *wanted, im_category *found)
{
    while (im_category_next(&categories, found)) {
        if (same_words(found->value, wanted->value) &&
            (wanted->name[0] == '\0' || same_words(found->name, wanted->name))) {
            return true;
        }
    }
    return false;
}

bool im_category_occurs(const im_dataset *dataset, const im_category *wanted)
{
    im_category found;
    for (uint32_t text = 1; text <= dataset->texts.count; text++) {
        if (im_category_find(im_names_get(&dataset->texts, text), wanted, &found)) {
            return true;
        }
    }
    return false;
}

bool im_category_listed(const char *list, const char *name)
{
    im_category entry;
    while (im_category_next_wanted(&list, &entry)) {
        if (same_words(entry.value, name)) {
            return true;
        }
    }
    return false;
}

im_preference im_category_preference(const char *value)
{
    const im_words words = im_words_of(value);
    return value[0] == '\0' || im_words_are(&words, IM_TOTAL_WORDS) ? IM_TOTAL
           : im_words_have(&words, IM_TOTAL_WORDS)                  ? IM_PARTLY_TOTAL
           : im_words_are(&words, IM_USUAL_CHOICE_WORDS)            ? IM_USUAL
                                                                    : IM_ORDINARY;
}
