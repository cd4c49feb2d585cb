/* Roots of a continuous function of one variable, whose values are of order 1. */
#ifndef IM_NUMERICS_ROOT_H
#define IM_NUMERICS_ROOT_H

typedef double (*im_residual)(double x, void *context);

/* By Brent's method, to about 1e-13 of the bracket's ends. NaN unless the function is finite at
 * both ends, with opposite signs. */
double im_root_between(im_residual residual, void *context, double low, double high);

/* The positive root of an increasing function, looked for from 1 outwards, between 1 / `reach` and
 * `reach`. NaN if there is none. */
double im_root_of_factor(im_residual residual, void *context, double reach);

#endif
