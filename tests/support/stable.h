/* Counts of a closed stable population with a Gompertz-Makeham hazard, from its closed form. */
#ifndef TESTS_SUPPORT_STABLE_H
#define TESTS_SUPPORT_STABLE_H

#include "core/census.h"

typedef struct {
    double interval, growth;
    int width, open_age;
    bool births;
} stable_design;

/* Males only, from the year 2000, with their deaths. */
im_census *stable_counts(stable_design design);

double stable_hazard(double age);
double stable_expectancy(double age);

#endif
