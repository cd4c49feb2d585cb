/* Runs of ages for a message, such as "0-14, 25-29, 85+". A list starts as {0}. */
#ifndef IM_INVERSE_FIT_AGE_LIST_H
#define IM_INVERSE_FIT_AGE_LIST_H

#include "inverse/fit/ages.h"

#include <stdbool.h>

typedef struct {
    bool has[IM_AGES];
    char text[200];
} im_age_list;

/* Adds the years of age from `lower` to below `upper`, each rounded. */
void im_age_list_add(im_age_list *list, double lower, double upper);

/* Empty if no age was added. */
const char *im_age_list_text(im_age_list *list);

#endif
