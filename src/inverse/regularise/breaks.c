#include "inverse/regularise/breaks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t im_first_node_from(double age, double spacing)
{
    return (size_t)fmax(0.0, ceil(age / spacing - 1e-9));
}

bool im_hazard_breaks_add(im_hazard_breaks *breaks, const im_increments *increments,
                          im_hazard_break added)
{
    const double spacing = increments->spacing;
    const size_t node = im_first_node_from(added.age, spacing);
    const size_t last = im_first_node_from(increments->item[increments->count - 1].age, spacing);
    size_t place = 0;
    while (place < breaks->count && breaks->item[place].age < added.age) {
        place++;
    }
    const size_t start = place > 0 ? im_first_node_from(breaks->item[place - 1].age, spacing) : 0;
    const size_t end =
        place < breaks->count ? im_first_node_from(breaks->item[place].age, spacing) : last + 1;
    if (breaks->count == IM_MOST_BREAKS || node < start + 2 || end < node + 2) {
        return false;
    }
    memmove(breaks->item + place + 1, breaks->item + place,
            (breaks->count++ - place) * sizeof added);
    breaks->item[place] = added;
    return true;
}

static im_status add_given(im_hazard_breaks *breaks, const im_increments *increments, double age,
                           im_error *error)
{
    if (!(age > 0.0 && age < increments->lifespan)) {
        return im_fail(error, IM_BAD_OPTION, "--breaks: %g is not between the ages 0 and %g", age,
                       increments->lifespan);
    }
    if (breaks->count == IM_MOST_BREAKS) {
        return im_fail(error, IM_BAD_OPTION, "--breaks takes at most %d ages", IM_MOST_BREAKS);
    }
    /* One sex may have died out before a break that the other reaches. */
    const bool reached = age <= increments->item[increments->count - 1].age - increments->spacing;
    if (reached && !im_hazard_breaks_add(breaks, increments, im_hazard_break_at(age))) {
        return im_fail(error, IM_BAD_OPTION,
                       "--breaks: %g leaves fewer than two ages of the census, which are %g apart, "
                       "between itself and age 0 or another break",
                       age, increments->spacing);
    }
    return IM_OK;
}

im_status im_hazard_breaks_parse(const char *text, const im_increments *increments,
                                 im_hazard_breaks *breaks, im_error *error)
{
    *breaks = (im_hazard_breaks){.sought = text == NULL || strcmp(text, "auto") == 0};
    if (breaks->sought || strcmp(text, "none") == 0) {
        return IM_OK;
    }
    for (const char *next = text;;) {
        char *end = NULL;
        const double age = strtod(next, &end);
        const char *after = end + strspn(end, " ");
        if (end == next || (*after != ',' && *after != '\0')) {
            return im_fail(error, IM_BAD_OPTION,
                           "--breaks takes auto, none or ages such as 1,65, not \"%s\"", text);
        }
        const im_status status = add_given(breaks, increments, age, error);
        if (status != IM_OK || *after == '\0') {
            return status;
        }
        next = after + 1;
    }
}
