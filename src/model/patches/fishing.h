/* Fishing effort: Arino & Smith (1999), at the end of section 1. A patch's death rates gain
 *
 *     q(a, t, E),   E(a, t) = the integral over c in (0, U) of j(a, t, c) k(c, P(c)).
 *
 * The variable c runs over the ages, so P(c) is read as the population vector's density at age c:
 * the fleet answers to the stock of the sizes that it wants. */
#ifndef IM_MODEL_PATCHES_FISHING_H
#define IM_MODEL_PATCHES_FISHING_H

#include "core/record.h"
#include "model/multistate.h"
#include "numerics/anderson.h"

typedef struct {
    im_function_of q;        /* of a, t and E; without it the patch is not fished */
    const im_rate *j;        /* c takes the axis of the father's age */
    im_function_of k;        /* of c, and the densities: the patch's, the total, and each patch's */
    const im_rate *crowding; /* may be NULL */
    im_rate *losses;         /* crowding and q together; its table is filled here */
} im_fishery;

/* The arrays are by patch and cell of age. */
typedef struct {
    im_renewal *run;
    im_fishery *fisheries; /* by patch */
    double time;           /* of the rates */
    double *stock;         /* k, at the start of the last step */
    double *hazard;        /* q */
    double *work;
    im_anderson mixer;
} im_fishing;

/* Given the run and the fisheries, allocates the rest. */
im_status im_fishing_init(im_fishing *fishing, im_pool *pool, im_error *error);

/* The two functions of model/renewal.h. */
void im_fishing_prepare(im_fishing *fishing, double time);
bool im_fishing_revise(im_fishing *fishing, int pass);

/* Records the hazards and the catches of the present cohorts at the census, in "state/fishing". */
void im_fishing_record(im_fishing *fishing, double scale, im_record *record, im_notes *notes);

#endif
