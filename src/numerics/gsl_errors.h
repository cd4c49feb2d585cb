/* GSL's default error handler aborts the process, and GSL has only one handler for all callers. */
#ifndef IM_NUMERICS_GSL_ERRORS_H
#define IM_NUMERICS_GSL_ERRORS_H

/* Makes GSL return its errors, unless the host program has installed a handler of its own.
 * Call it before any GSL function that can fail. */
void im_gsl_return_errors(void);

#endif
