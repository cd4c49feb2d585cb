/* Options that say how a synthetic census is taken. A scenario file may set them too. */
#ifndef IM_CORE_OPTIONS_SIMULATION_H
#define IM_CORE_OPTIONS_SIMULATION_H

#include "core/options/spec.h"

enum { IM_FEMALES_NONPREGNANT, IM_FEMALES_TOTAL };
enum { IM_NOISE_BINOMIAL, IM_NOISE_RELATIVE };

/* How one census of counts errs: see model/misreporting.c. */
typedef struct {
    double undercount;     /* the share missed at every age, net of those counted twice */
    double child_omission; /* the share of infants missed besides */
    double overstatement;  /* the years that someone of 80 adds */
    double heaping;        /* the share who round their age at 40 */
} im_census_errors;

typedef struct {
    double step, time; /* h and T; NaN if not given */
    double population; /* the total at t = 0; NaN to leave it as the history has it */
    long refine;       /* the model runs on steps this many times smaller */
    double mating_strength;
    int females;
    bool birth_series;
    int known; /* IM_MALE, IM_FEMALE or IM_UNSET */
    im_choice_or_number noise;
    double first_noise; /* the relative standard deviation of the first census */
    long seed;
    const char *groups; /* NULL for densities */
    double open_age;    /* NaN for the default */
    double date;        /* of the first set of counts */
    im_census_errors errors;
    im_census_errors second_errors; /* NaN where the second census errs as the first does */
    double migration_rate;          /* net migrants per head and year, at t = 0 */
} im_simulation_options;

extern const im_option_spec IM_SIMULATION_OPTIONS[];

#endif
