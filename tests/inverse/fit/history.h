/* A made-up country over several censuses. It is marched through the Lexis plane in tenths of a
 * year, from a stable population, and so shares no arithmetic with the estimator. */
#ifndef TESTS_INVERSE_FIT_HISTORY_H
#define TESTS_INVERSE_FIT_HISTORY_H

#include "inverse/fit/population.h"

enum { MOST_CENSUSES = 8 };

typedef struct {
    const siler *mortality; /* by sex, until the first census */
    double improvement;     /* from then on, the yearly fall of the log hazard */
    double fertility;       /* children for each woman */
    double emigration;      /* from then on, the rate at age 25, where it peaks */
    size_t censuses;
    double date[MOST_CENSUSES];     /* in tenths of a year */
    double omission[MOST_CENSUSES]; /* the share of every group that is not counted */
    double width;                   /* of the age groups, which are open from 85 */
    bool births;                    /* whether the counts list them */
} history;

typedef struct {
    im_counts interval[MOST_CENSUSES - 1];
    double births[MOST_CENSUSES - 1], migrants[MOST_CENSUSES - 1]; /* of both sexes */
} chronicle;

/* Ten million people of high mortality and fertility, in five-year groups in 1990 and 2000. */
history usual_history(void);

/* The memory belongs to the pool. */
chronicle live_through(const history *country, im_pool *pool);

siler mortality_at(const history *country, int sex, double date);

#endif
