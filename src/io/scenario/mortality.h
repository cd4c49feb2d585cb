/* A scenario's mortality: the hazard at the nodes, and its integral. */
#ifndef IM_IO_SCENARIO_MORTALITY_H
#define IM_IO_SCENARIO_MORTALITY_H

#include "io/scenario/coefficient.h"

typedef struct {
    double *hazard;     /* may be infinite at age 0 and at the age limit */
    double *cumulative; /* L of model/transport.h, by adaptive quadrature of the formula */
} im_mortality;

/* Samples a coefficient of age alone, into arrays that the census owns. Unless `survival_name` is
 * NULL, later formulas can call exp(-L) by that name. */
im_mortality im_mortality_sample(im_coefficient *hazard, im_grid grid, double max_age,
                                 const char *survival_name);

#endif
