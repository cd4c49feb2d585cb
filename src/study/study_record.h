/* A study's findings, under the paths that they have in its file. */
#ifndef IM_STUDY_STUDY_RECORD_H
#define IM_STUDY_STUDY_RECORD_H

#include "study/job.h"
#include "study/plan.h"

/* From a job that is done. The result has converged unless no run was solved. */
im_status im_study_record(const im_job *job, const im_plan *plan, im_result *result,
                          im_error *error);

#endif
