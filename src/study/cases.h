/* What the replicates of one case come to. */
#ifndef IM_STUDY_CASES_H
#define IM_STUDY_CASES_H

#include "study/job.h"
#include "study/measure.h"
#include "study/warnings.h"

typedef enum { IM_AVERAGE, IM_DEVIATION, IM_MINIMUM, IM_MAXIMUM, IM_STATISTICS } im_statistic;

/* Of one measure, over the runs that have it. Starts as {0}. */
typedef struct {
    size_t count;
    double mean, squares, least, most; /* squares: the sum of those of the deviations */
} im_moments;

/* NaN if there are too few runs. */
double im_statistic_of(const im_moments *moments, im_statistic which);

typedef struct {
    im_moments run[IM_RUN_MEASURES];
    im_moments sex[IM_SEXES][IM_SEX_MEASURES];
} im_measures;

typedef struct {
    size_t failed, warned; /* replicates */
    const char *outcome;   /* "solved" if all were, or else the commonest way of failing */
    const char *error;     /* the first that stopped a run, or NULL */
    bool has[IM_SEXES];
    im_measures measures; /* of the solved replicates; if there are none, of the failed */
} im_case;

/* Reads the case's tasks from a job that is done. The pool owns the texts. */
im_status im_case_summarise(const im_job *job, const im_plan *plan, size_t the_case, im_pool *pool,
                            im_case *summary, im_case_warnings *warnings, im_error *error);

#endif
