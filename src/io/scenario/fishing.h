/* The section [fishing] of a scenario of patches. */
#ifndef IM_IO_SCENARIO_FISHING_H
#define IM_IO_SCENARIO_FISHING_H

#include "io/scenario/companion.h"
#include "model/patches/patches.h"

/* Comes after the crowding, which it adds to. */
void im_scenario_read_fishing(im_companion *reader, im_patches *model);

#endif
