/* Choosing the weight lambda of a penalised fit. */
#ifndef IM_NUMERICS_WEIGHT_CHOICE_H
#define IM_NUMERICS_WEIGHT_CHOICE_H

#include "numerics/penalised.h"

typedef enum { IM_BY_REML, IM_BY_GCV, IM_BY_LCURVE, IM_BY_DISCREPANCY, IM_BY_HAND } im_criterion;

typedef struct {
    im_criterion criterion;
    double weight; /* for IM_BY_HAND */
    double guess;  /* the weight at which the solver stands, and the middle of the search */
    double spread; /* REML takes ln lambda as normal about the guess; INFINITY for no such prior */
} im_weight_request;

typedef struct {
    im_penalised_fit fit; /* at the chosen weight */
    bool at_edge;         /* the criterion had no minimum inside the range searched */
    /* The search, by rising weight. The criterion is minimised; by hand, it is REML's. */
    size_t count;
    double *weights, *criterion, *misfit, *roughness;
} im_weight_choice;

/* Leaves the solver at the solution for the weight chosen. */
im_status im_choose_weight(im_penalised_solver *solver, const im_weight_request *request,
                           im_pool *pool, im_weight_choice *choice, im_error *error);

#endif
