/* The largest problems on a grid that are accepted. They are far above real use, and are checked
 * before anything of that size is allocated. */
#ifndef IM_CORE_LIMITS_H
#define IM_CORE_LIMITS_H

enum {
    IM_FEWEST_AGES = 8,
    IM_MOST_AGES = 50001,          /* nodes of the age grid */
    IM_MOST_STEPS = 1000000,       /* T / h */
    IM_MOST_HISTORY = 5000000,     /* values in one sex's history */
    IM_MOST_VALUES = 100000000,    /* in any other array, such as k: 800 MB */
    IM_MOST_FORMULA_LENGTH = 4000, /* characters */
    IM_MOST_PATCHES = 100,
    IM_OLDEST_AGE = 10000 /* years */
};

#endif
