/* Integrals of a function that can be evaluated anywhere, and may have kinks, jumps or an
 * integrable singularity at an end. */
#ifndef IM_NUMERICS_ADAPTIVE_H
#define IM_NUMERICS_ADAPTIVE_H

typedef double (*im_integrand)(double x, void *context);

/* To about 1e-12, absolute or relative. The ends themselves are never evaluated. */
double im_adaptive_integral(im_integrand integrand, void *context, double from, double to);

#endif
