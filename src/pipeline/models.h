/* The forward models, behind one interface. */
#ifndef IM_PIPELINE_MODELS_H
#define IM_PIPELINE_MODELS_H

#include "core/result.h"
#include "io/scenario/scenario.h"
#include "model/renewal.h"

/* Each function reads its keys from an open scenario, and puts any error there. */
typedef struct {
    im_status (*simulate)(im_scenario *scenario); /* completes the scenario's census */
    im_status (*equilibrium)(im_scenario *scenario, im_result *result);
} im_model;

/* The model that [model] kind names. The kind is noted in the scenario's census. */
const im_model *im_model_of(im_scenario *scenario);

/* Reads the companion model of the kind that the scenario's census has. */
im_renewal *im_companion_read(im_scenario *scenario);

#endif
