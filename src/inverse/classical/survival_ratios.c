#include "inverse/classical/classical.h"

#include "demography/closure.h"
#include "demography/from_hazard.h"

#include <math.h>
#include <stdio.h>

/* The closed groups of the second census whose cohort the first census also counted. */
typedef struct {
    size_t count;
    double *age, *middle, *ratio; /* `middle`: the cohort's mean age halfway through the interval */
} cohorts;

static cohorts find_cohorts(const im_counts *counts, int sex, im_pool *pool)
{
    const im_bins *second = &counts->population[IM_SECOND][sex];
    const double interval = im_counts_interval(counts);
    cohorts found = {0, im_pool_doubles(pool, second->count), im_pool_doubles(pool, second->count),
                     im_pool_doubles(pool, second->count)};
    for (const im_bin *bin = second->bin; !pool->failed && bin < second->bin + second->count;
         bin++) {
        const double ratio = im_bins_prorated(second, bin->lower, bin->upper) /
                             im_bins_prorated(&counts->population[IM_FIRST][sex],
                                              bin->lower - interval, bin->upper - interval);
        if (isfinite(bin->upper) && isfinite(ratio) && ratio > 0.0) {
            found.age[found.count] = bin->lower;
            found.middle[found.count] = (bin->lower + bin->upper - interval) / 2.0;
            found.ratio[found.count++] = ratio;
        }
    }
    return found;
}

void im_record_survival_ratios(const im_counts *counts, int sex, im_result *result)
{
    im_record *record = &result->record;
    const cohorts found = find_cohorts(counts, sex, &record->pool);
    char axis[64];
    snprintf(axis, sizeof axis, "survival_ratios/%s/age", im_sex_name(sex));
    im_record_array(record, found.age, im_vector(found.count, NULL, "years"), "%s", axis);
    im_record_array(record, found.middle, im_vector(found.count, axis, "years"),
                    "survival_ratios/%s/middle_age", im_sex_name(sex));
    im_record_array(record, found.ratio, im_vector(found.count, axis, "1"),
                    "survival_ratios/%s/ratio", im_sex_name(sex));
}

/* A cohort's mean hazard belongs to its middle age. Between cohorts it is interpolated linearly. */
static void interpolate_hazard(const cohorts *found, double interval, double *hazard)
{
    size_t above = 1;
    for (size_t year = 0; year <= IM_LAST_AGE; year++) {
        const double age = (double)year + 0.5;
        while (above < found->count && found->middle[above] < age) {
            above++;
        }
        hazard[year] = NAN;
        if (above < found->count && age >= found->middle[0]) {
            const double share = (age - found->middle[above - 1]) /
                                 (found->middle[above] - found->middle[above - 1]);
            hazard[year] =
                -((1.0 - share) * log(found->ratio[above - 1]) + share * log(found->ratio[above])) /
                interval;
        }
    }
}

static im_status estimate_sex(const im_counts *counts, int sex, im_result *result, im_error *error)
{
    im_pool *pool = &result->record.pool;
    const cohorts found = find_cohorts(counts, sex, pool);
    double hazard[IM_LAST_AGE + 1];
    interpolate_hazard(&found, im_counts_interval(counts), hazard);
    im_life_table table;
    const im_status status =
        im_life_table_from_yearly(hazard, 0, sex, pool, &table, &result->notes, error);
    if (status != IM_OK) {
        return status;
    }
    size_t grew = 0;
    for (size_t i = 0; i < found.count; i++) {
        grew += found.ratio[i] > 1.0;
    }
    if (grew > 0) {
        im_notes_add(&result->notes, IM_WARNING,
                     "%zu of %zu %s survival ratios are above one; the life table has a rate of "
                     "zero there",
                     grew, found.count, im_sex_name(sex));
    }
    im_result_add_hazard(result, sex, IM_LAST_AGE + 1, hazard, NULL, NULL);
    im_result_add_life_table(result, "life_table", sex, &table);
    return IM_OK;
}

im_status im_survival_ratio_method(const im_counts *counts, const im_options *options,
                                   im_result *result, im_error *error)
{
    (void)options;
    im_record_axis(&result->record, 0.0, 1.0, IM_LAST_AGE + 1, "years", "age");
    im_notes_add(&result->notes, IM_REMARK,
                 "raw survival ratios say nothing of the youngest ages, and count net migration as "
                 "mortality");
    im_status status = IM_OK;
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        if (im_counts_have(counts, sex)) {
            status = estimate_sex(counts, sex, result, error);
        }
    }
    return status;
}
