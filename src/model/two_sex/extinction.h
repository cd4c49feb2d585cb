/* A model in which one sex is never born. Its population dies out, whatever the mortality. */
#ifndef IM_MODEL_TWO_SEX_EXTINCTION_H
#define IM_MODEL_TWO_SEX_EXTINCTION_H

#include "core/two_sex.h"

typedef struct {
    const char *cause; /* such as "no sons are born"; NULL if both sexes are */
    double last_birth; /* times, in years, after which there is none, and nobody */
    double last_death;
} im_extinction;

/* For k multiplied by `strength`. */
im_extinction im_extinction_of(const im_two_sex *model, im_grid grid, double strength);

#endif
