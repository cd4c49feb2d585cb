/* Patches, each with natives by age, and migrants by age and by the time since they arrived.
 * Numbers in brackets are equations of Arino & Smith (1999).
 *
 * With N patches, state i of the run is the natives of patch i, l_i, and state N + i its migrants,
 * m_i. Every move leads to the migrants of another patch, which gives (1.7) to (1.9). The children
 * of both are natives of the patch (1.6), and both count in its population (1.4). */
#ifndef IM_MODEL_PATCHES_PATCHES_H
#define IM_MODEL_PATCHES_PATCHES_H

#include "core/census.h"
#include "core/options/simulation.h"
#include "core/result.h"
#include "model/patches/fishing.h"

typedef struct {
    im_renewal run; /* first, so that a pointer to it is one to the model */
    im_multistate engine;
    double *cumulative; /* patches x ages: L of the natives' own hazard */
    im_fishing fishing; /* its run is NULL if no patch is fished */
} im_patches;

/* Given the run's grid, sets up the states. Their fates have room for a move to every patch. */
void im_patches_init(im_patches *model, size_t patches, im_pool *pool);

/* Given the fates, adds to their crowding the fishing of each patch that has a q. */
im_status im_patches_fish(im_patches *model, im_fishery *fisheries, im_pool *pool, im_error *error);

/* The census counts the natives. Their crowding, their fishing and their emigration are known to
 * it. */
im_status im_patches_simulate(im_renewal *run, const im_simulation_options *options,
                              im_census *census, im_error *error);

/* Section 3: eqs. (3.3) to (3.5), with the population vector that they themselves give. */
im_status im_patches_equilibrium(im_renewal *run, im_result *result, im_error *error);

#endif
