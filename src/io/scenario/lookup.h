/* The [tables] of a scenario. "name = file" or "name = file, column" lets formulas call name(x),
 * or name(x, y) for a file of three columns. */
#ifndef IM_IO_SCENARIO_LOOKUP_H
#define IM_IO_SCENARIO_LOOKUP_H

#include "io/scenario/scenario.h"

void im_lookups_read(im_scenario *scenario);

/* Lets formulas call a table, whose arrays must outlive the scenario. */
void im_lookup_define(im_scenario *scenario, im_function_table table);

/* NULL if no table has that name. */
const im_function_table *im_lookup_table(const im_scenario *scenario, const char *name);

/* Defines name(x) as the slope of a curve through cumulative sums, which the scenario's pool owns.
 * Outside them it is zero, or else an error. */
void im_lookup_define_slope(im_scenario *scenario, const char *name, const double *x,
                            const double *cumulative, size_t count, bool zero_outside);

/* A file that a scenario names, relative to the scenario's folder. It is noted as a source. */
const char *im_scenario_file(im_scenario *scenario, const char *name, size_t length);

/* Says what a table covers, for a message. */
const char *im_lookup_range(const im_lookup *lookup);

void im_lookups_free(im_lookup *list);

#endif
