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

/* The same for a sex that, if `dies_out`, has nobody from max_age on, though the grid goes further.
 * Both arrays are then infinite there, with or without a pole. */
im_mortality im_mortality_sample_to(im_coefficient *hazard, im_grid grid, double max_age,
                                    bool dies_out, const char *survival_name);

/* The key of [model] for one sex's age limit, and its value, which is max_age by default. */
const char *im_age_limit_key(int sex);
double im_scenario_age_limit(im_scenario *scenario, int sex, double max_age);

/* Survival from birth at any age: L at the node below, and adaptive quadrature from there. */
typedef struct {
    im_coefficient *hazard;
    im_grid grid;
    const double *cumulative;
    double limit; /* from this age on it is zero; infinite if the grid ends first */
} im_survival_curve;

/* That of [mortality] male or female, whatever the step and the model, for a scenario that is not
 * otherwise read. `cumulative` is NULL after an error, or if the sex has no hazard. */
im_survival_curve im_scenario_survival(im_scenario *scenario, int sex, double max_age);

double im_survival_to(const im_survival_curve *curve, double age);

/* The life table's Tx, for a radix of 1. */
double im_years_lived_above(im_survival_curve *curve, double age);

#endif
