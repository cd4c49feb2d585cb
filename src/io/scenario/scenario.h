/* A scenario file, and what the readers of all model kinds need to take values from it.
 *
 * The first error is kept in `status`, and every later call then does nothing and returns zero or
 * NULL. So a reader can take its keys one after another and test once. */
#ifndef IM_IO_SCENARIO_SCENARIO_H
#define IM_IO_SCENARIO_SCENARIO_H

#include "core/census.h"
#include "core/options/options.h"
#include "io/scenario/formula.h"
#include "io/scenario/ini.h"

typedef struct im_coefficient im_coefficient;
typedef struct im_lookup im_lookup;

/* What a scenario of laws has in place of the hazards that are sought, and of [history]. */
typedef struct {
    const im_densities *census;
    size_t refine;            /* the model takes this many steps for each of the census's */
    const double *cumulative; /* L on that finer grid, with a row for each line of newborn */
    bool rate_cut_off;   /* at the iterate's population a rate was negative, and taken as zero */
    bool rate_undefined; /* or it had no value, which is the scenario's error */
} im_iterate;

typedef struct {
    const char *path;
    im_ini ini;
    im_options options;  /* the file's [grid] and [census], overridden by the caller's */
    im_census *census;   /* being made: it takes the arrays, the sources and the notes */
    bool skips_history;  /* the equilibrium takes the place of the densities of [history] */
    im_texts sought;     /* the keys of the hazards read so far that an inversion would seek */
    im_iterate *iterate; /* NULL unless the scenario is a census's laws (laws.h) */
    im_status status;
    im_error *error;

    im_pool pool;
    size_t function_count;
    im_function *functions;
    im_coefficient *coefficients; /* lists of what must be released */
    im_lookup *lookups;
    bool zero_outside_tables; /* rather than an error */
    const im_lookup *missed;  /* the table that was last read outside its range */
} im_scenario;

/* Reads the file, its tables and its options. Close it whatever this returns. */
im_status im_scenario_open(im_scenario *scenario, const char *path, const im_options *overrides,
                           im_census *census, im_error *error);
void im_scenario_close(im_scenario *scenario);

/* Records an error at a key, which need not be in the file. */
void im_scenario_fail(im_scenario *scenario, const char *section, const char *key,
                      const char *format, ...) IM_PRINTF(4, 5);

/* Whether all is well so far, allocations included. */
bool im_scenario_ok(im_scenario *scenario);

/* Refuses keys other than the common ones and those of the list, which holds "section.key" and ends
 * with NULL. A '*' at the end of one stands for any ending. */
void im_scenario_allow(im_scenario *scenario, const char *const *keys);

/* The place of a key's value among "a|b|c", or `fallback` if it is absent; IM_UNSET requires it. */
int im_scenario_choice(im_scenario *scenario, const char *section, const char *key,
                       const char *choices, int fallback);

/* Lets later formulas call a function. */
void im_scenario_define(im_scenario *scenario, im_function function);

/* The formula "function(argument)" if there is such a function, else NULL: a default for a key. */
const char *im_scenario_call(im_scenario *scenario, const char *function, const char *argument);

/* Sets an option of a topic from an entry. The key birth_series is the option birth-series. */
void im_scenario_take_option(im_scenario *scenario, const im_ini_entry *entry, const char *topic,
                             im_options *options);

/* The grid that the model runs on: the options' step, refined, up to [model] max_age. */
im_grid im_scenario_grid(im_scenario *scenario, double *max_age);

/* A span of time that a key gives, in that grid's steps. If it is not whole, the error suggests a
 * step. */
size_t im_scenario_steps(im_scenario *scenario, const char *section, const char *key, double years,
                         double other_span);

#endif
