/* The result for a census of patches: each patch's goes under "patch_1", "patch_2", ... */
#ifndef IM_INVERSE_STRIP_PATCHES_H
#define IM_INVERSE_STRIP_PATCHES_H

#include "core/densities.h"
#include "core/result.h"

/* Natives gain nobody but the newborn, so with their losses each patch is a census of its own. */
im_densities im_one_patch(const im_densities *all, size_t patch);

void im_merge_patch(const im_result *part, size_t patch, im_result *result);

/* Once all are merged, gathers their hazards into tables of patch by age. */
void im_stack_patches(const im_densities *problem, im_record *record);

#endif
