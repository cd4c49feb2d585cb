/* The sexes, as array indices. */
#ifndef IM_CORE_SEX_H
#define IM_CORE_SEX_H

enum { IM_MALE, IM_FEMALE, IM_SEXES };

/* A label, and no index. */
enum { IM_BOTH_SEXES = IM_SEXES };

static inline const char *im_sex_name(int sex)
{
    return sex == IM_MALE ? "male" : "female";
}

#endif
