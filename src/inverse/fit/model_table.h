/* The prior for the hazard: a two-sex model life table, and smooth departures from it.
 *
 *     logits = curve(level) + patterns z + scale departure,    z and departure Gaussian
 *
 * As in the log-quadratic model of Wilmoth et al. (2012), the curve bends: as mortality falls,
 * children gain first and the old last. */
#ifndef IM_INVERSE_FIT_MODEL_TABLE_H
#define IM_INVERSE_FIT_MODEL_TABLE_H

#include "core/counts.h"
#include "inverse/fit/ages.h"
#include "numerics/dense.h"

/* Departures such as real tables show; or also those of a hazard made up from a formula, which may
 * lack the infant peak or carry a large constant term. */
typedef enum { IM_USUAL_DEPARTURE, IM_ANY_DEPARTURE, IM_DEPARTURE_KINDS } im_departure;

typedef struct {
    im_dense shape; /* IM_MODEL_COEFFICIENTS by single age */
    double level_mean, level_variance;
    im_dense pattern_covariance;
    im_dense departure[IM_DEPARTURE_KINDS]; /* covariances at scale 1 */
} im_model_table;

/* The first census's share of children, if it shows one, centres the level. */
im_status im_model_table_init(im_model_table *model, im_pool *pool, const im_counts *counts,
                              im_error *error);

/* The curve's logits at a level, and their derivative with respect to the level. */
void im_model_table_curve(const im_model_table *model, double level, double *logits,
                          double *tangent);

#endif
