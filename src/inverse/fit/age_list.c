#include "inverse/fit/age_list.h"

#include <stdio.h>
#include <string.h>

void im_age_list_add(im_age_list *list, double lower, double upper)
{
    size_t age = im_year_of_age(lower + 0.5);
    do {
        list->has[age++] = true;
    } while (age < IM_AGES && (double)age < upper - 0.5);
}

const char *im_age_list_text(im_age_list *list)
{
    list->text[0] = '\0';
    for (size_t first = 0, end = 0; first < IM_AGES; first = end + 1) {
        const size_t used = strlen(list->text);
        const char *comma = used > 0 ? ", " : "";
        for (end = first; end < IM_AGES && list->has[end];) {
            end++;
        }
        if (end == IM_AGES) {
            snprintf(list->text + used, sizeof list->text - used, "%s%zu+", comma, first);
        } else if (end > first + 1) {
            snprintf(list->text + used, sizeof list->text - used, "%s%zu-%zu", comma, first,
                     end - 1);
        } else if (end > first) {
            snprintf(list->text + used, sizeof list->text - used, "%s%zu", comma, first);
        }
    }
    return list->text;
}
