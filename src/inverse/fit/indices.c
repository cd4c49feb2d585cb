#include "inverse/fit/indices.h"

#include <stdbool.h>
#include <string.h>

static const double INFANT_AX = 0.25;

static double surviving(const double *hazard, size_t age)
{
    return age == 0 ? exp(-hazard[0]) : (2.0 - hazard[age]) / (2.0 + hazard[age]);
}

static double lived_by_the_dying(size_t age)
{
    return age == 0 ? INFANT_AX : 0.5;
}

/* From the oldest age down. `later` gets the index at each age, if it is not NULL. */
static double recur(im_life_index index, const double *hazard, double *later)
{
    const bool is_expectancy = index.to == IM_AGES;
    double value = is_expectancy ? 1.0 / hazard[IM_AGES - 1] : 0.0;
    for (size_t age = is_expectancy ? IM_AGES - 1 : index.to; age-- > index.from;) {
        const double alive = surviving(hazard, age);
        if (later != NULL) {
            later[age + 1] = value;
        }
        value = is_expectancy ? alive * (1.0 + value) + (1.0 - alive) * lived_by_the_dying(age)
                              : alive * value + 1.0 - alive;
    }
    return value;
}

double im_index_value(im_life_index index, const double *hazard)
{
    return recur(index, hazard, NULL);
}

double im_index_gradient(im_life_index index, const double *hazard, double *gradient)
{
    const bool is_expectancy = index.to == IM_AGES;
    const size_t open = IM_AGES - 1;
    double later[IM_AGES] = {0};
    const double value = recur(index, hazard, later);
    double reached = 1.0;
    memset(gradient, 0, IM_AGES * sizeof(double));
    for (size_t age = index.from; age < index.to && age < open; age++) {
        const double alive = surviving(hazard, age);
        const double lost = age == 0 ? alive : (1.0 + alive) * (1.0 + alive) / 4.0;
        const double at_stake =
            is_expectancy ? lived_by_the_dying(age) - 1.0 - later[age + 1] : 1.0 - later[age + 1];
        gradient[age] = reached * lost * at_stake * im_hazard_per_logit(hazard[age]);
        reached *= alive;
    }
    if (is_expectancy) {
        gradient[open] = -reached * im_hazard_per_logit(hazard[open]) / pow(hazard[open], 2.0);
    }
    return value;
}
