/* Checks on counts that every method benefits from. */
#ifndef IM_PIPELINE_QUALITY_H
#define IM_PIPELINE_QUALITY_H

#include "core/counts.h"
#include "core/result.h"

/* Stores the indices of age heaping, the raw survival ratios and, given deaths, the completeness of
 * their registration. Warns of heaping and of a change of territory. */
void im_check_counts(const im_counts *counts, im_result *result);

#endif
