#include "core/options/reading.h"

#define AT(member) .offset = offsetof(im_reading_options, member)

const im_option_spec IM_READING_OPTIONS[] = {
    {{"from", "DATE", NULL, "the first census: a year, a decimal year or an ISO date"},
     IM_OPTION_TEXT,
     AT(from)},
    {{"to", "DATE", NULL, "the second census"}, IM_OPTION_TEXT, AT(to)},
    {{"year", "YEAR", NULL, "the year to take from a file of life tables"},
     IM_OPTION_TEXT,
     AT(year)},
    {{"region", "NAME", NULL, "the region to take from a file that has several"},
     IM_OPTION_TEXT,
     AT(region)},
    {{"sex", "male|female", NULL, "take one sex, or name the sex of a file that does not"},
     IM_OPTION_CHOICE,
     AT(sex)},
    {{"births", "FILE", NULL, "births between the censuses"}, IM_OPTION_TEXT, AT(births)},
    {{"migration", "FILE", NULL, "net migration by age and sex"}, IM_OPTION_TEXT, AT(migration)},
    {{"deaths", "FILE", NULL, "registered deaths by age and sex"}, IM_OPTION_TEXT, AT(deaths)},
    {{"compare", "FILE", NULL, "a life table or death rates to set beside the estimate"},
     IM_OPTION_TEXT,
     AT(compare)},
    {.info = {NULL}},
};
