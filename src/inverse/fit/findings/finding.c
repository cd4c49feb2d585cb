#include "inverse/fit/findings/finding.h"

#include <stdio.h>
#include <string.h>

void im_say(im_finding *found, const char *format, ...)
{
    const size_t used = strlen(found->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(found->text + used, sizeof found->text - used, format, arguments);
    va_end(arguments);
}

double im_lowest_age(const im_subject *of, size_t target)
{
    return of->targets->group[target].lower + of->projection->grouping.interval;
}

void im_add_target(im_cohort_list *list, const im_subject *of, size_t target)
{
    const im_cohort_group *group = &of->targets->group[target];
    im_age_list_add(&list->ages, im_lowest_age(of, target),
                    group->upper + of->projection->grouping.interval);
    list->sex[group->sex] = true;
}

const char *im_sexes_named(const im_cohort_list *list, bool plural)
{
    static const char *const NAMES[2][3] = {{"male", "female", "male and female"},
                                            {"males", "females", "males and females"}};
    return NAMES[plural][list->sex[IM_MALE] && list->sex[IM_FEMALE] ? 2 : list->sex[IM_FEMALE]];
}

bool im_rules_out(const im_subject *of, im_cause cause)
{
    double weight = 0.0;
    for (size_t k = 0; k < of->mixture->count; k++) {
        weight += of->mixture->part[k]->scale[cause] > 0.0 ? 0.0 : of->mixture->weight[k];
    }
    return weight > 0.5;
}
