#include "numerics/gsl_errors.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

static void replace_default_handler(void)
{
    gsl_error_handler_t *installed = gsl_set_error_handler_off();
    if (installed != NULL) {
        gsl_set_error_handler(installed);
    }
}

void im_gsl_return_errors(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, replace_default_handler);
}
