/* The estimator for real counts. docs/estimator.md gives the method; these files are its steps:
 *
 *     grouping, heaping   which counts are compared        model_table   the prior for the hazard
 *     cells, graduation   counts as integrals              disturbances  migration and miscounts
 *     projection          the forward model                hypothesis    how large those may be
 *     mode, posterior     the inference                    intervals, findings   the answer */
#ifndef IM_INVERSE_FIT_FIT_H
#define IM_INVERSE_FIT_FIT_H

#include "core/counts.h"
#include "core/options/options.h"
#include "core/result.h"

/* Adds the hazard, life tables, summary, diagnostics and notes of each sex that the counts have. */
im_status im_fit_counts(const im_counts *counts, const im_options *options, im_result *result,
                        im_error *error);

#endif
