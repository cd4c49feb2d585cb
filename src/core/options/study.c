#include "core/options/study.h"

#define AT(member) .offset = offsetof(im_study_options, member)

const im_option_spec IM_STUDY_OPTIONS[] = {
    {{"vary", "OPTION=A,B,...", NULL,
      "values to try for an option; repeat it for all combinations. By default, three steps"},
     IM_OPTION_TEXT,
     AT(vary)},
    {{"replicates", "N", NULL, "seeds for each case: by default 10 with noise, 1 without"},
     IM_OPTION_WHOLE,
     AT(replicates),
     1,
     100000},
    {.info = {.name = NULL}},
};
