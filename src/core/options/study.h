/* Options of a convergence study. */
#ifndef IM_CORE_OPTIONS_STUDY_H
#define IM_CORE_OPTIONS_STUDY_H

#include "core/options/spec.h"

typedef struct {
    const char *vary; /* the last of them; im_options keeps all */
    long replicates;  /* 0 for the default */
} im_study_options;

extern const im_option_spec IM_STUDY_OPTIONS[];

#endif
