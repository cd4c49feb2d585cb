/* The normal distribution. */
#ifndef IM_NUMERICS_NORMAL_H
#define IM_NUMERICS_NORMAL_H

/* 95% of it lies within this many standard deviations. */
static const double IM_NORMAL_95 = 1.959963984540054;

#endif
