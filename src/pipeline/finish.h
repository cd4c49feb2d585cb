/* The last step of every public function that makes an object: an allocation that failed along the
 * way becomes an error, and after an error the object is freed and the caller's pointer is NULL. */
#ifndef IM_PIPELINE_FINISH_H
#define IM_PIPELINE_FINISH_H

#include "core/census.h"
#include "core/result.h"

static inline im_status im_census_finish(im_census **census, im_status status, im_error *error)
{
    if (status == IM_OK &&
        ((*census)->pool.failed || (*census)->state.pool.failed || (*census)->notes.pool.failed)) {
        status = im_fail_memory(error);
    }
    if (status != IM_OK) {
        im_census_free(*census);
        *census = NULL;
    }
    return status;
}

static inline im_status im_result_finish(im_result **result, im_status status, im_error *error)
{
    /* Another error may be only the effect of what was lost, and a batch would store it. */
    if (*result != NULL && ((*result)->record.pool.failed || (*result)->notes.pool.failed)) {
        status = im_fail_memory(error);
    }
    if (status != IM_OK) {
        im_result_free(*result);
        *result = NULL;
    }
    return status;
}

#endif
