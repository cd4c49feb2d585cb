/* What the readers of the companion models share: a run's grid and size, its rates, and its
 * densities at t = 0. Errors are kept in the scenario, which also owns all that is read. */
#ifndef IM_IO_SCENARIO_COMPANION_H
#define IM_IO_SCENARIO_COMPANION_H

#include "io/scenario/mortality.h"
#include "model/renewal.h"

typedef struct {
    im_scenario *scenario;
    im_renewal *run;
    double max_age;
    double values; /* in the cohorts and the tables so far */
    im_texts keys; /* that the scenario may have */
} im_companion;

/* What a rate may depend on. The variables are its arguments, in the order of model/rate.h. */
typedef struct {
    const char *variables;
    im_run cells[IM_AXES];
    size_t own;
} im_rate_form;

/* Reads the grid and the interval, into the run and the census. */
im_companion im_companion_open(im_scenario *scenario, im_renewal *run);

/* A whole number from `least` to `most`. */
size_t im_companion_count(const im_companion *reader, const char *section, const char *key,
                          const char *fallback, size_t least, size_t most);

/* Adds a "section.key" that the scenario may have. */
void im_companion_allow(im_companion *reader, const char *format, ...) IM_PRINTF(2, 3);

/* Once the states are set: refuses unknown keys and too large a run, and allocates the cohorts. */
bool im_companion_begin(im_companion *reader);

/* The key given as for printf if the scenario has it, or if it has not the general one either. */
const char *im_companion_key(const im_companion *reader, const char *section, const char *general,
                             const char *format, ...) IM_PRINTF(4, 5);

bool im_companion_has(const im_companion *reader, const char *section, const char *key);

/* The cells between the first and the last age. */
im_run im_companion_lifetime(const im_companion *reader);

/* A rate, added to the run's. Without the key, it is the fallback; a NULL one requires the key. */
im_rate *im_companion_rate(im_companion *reader, const char *section, const char *key,
                           im_rate_form form, const char *fallback);

/* The same, but NULL without the key. */
im_rate *im_companion_optional_rate(im_companion *reader, const char *section, const char *key,
                                    im_rate_form form);

/* The hazard that an inversion seeks, which is of age alone. */
im_mortality im_companion_mortality(const im_companion *reader, const char *key,
                                    const char *variable, const char *life_table,
                                    const char *survival);

/* Fills a state from a density in [history], of age and of the axes that the state keeps. Only
 * those are taken who entered the state in the cells `entry` of age. */
void im_companion_fill(const im_companion *reader, size_t state, const char *variables,
                       im_run entry, bool required);

/* For a model of one sex. */
void im_companion_refuse_known(const im_companion *reader);

#endif
