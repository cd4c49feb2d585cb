/* For those aged x and over, entry rate - growth rate + migration rate = death rate. If
 * registration is incomplete to the same degree at all ages, the left side against the registered
 * death rate is a straight line. Its slope measures the completeness, and its intercept the change
 * in census coverage. The formulas are Dorrington's, in the IUSSP's Tools for Demographic
 * Estimation (2013). */
#include "inverse/classical/classical.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { WIDTH = 5, OLDEST_OPEN = 85, MOST_POINTS = OLDEST_OPEN / WIDTH, FEWEST_POINTS = 4 };

typedef struct {
    size_t count;
    double registered[MOST_POINTS], residual[MOST_POINTS]; /* death rates at x and over */
    double youngest, oldest;
} points;

static double amount_from(const im_bins *bins, double age)
{
    const bool is_open = bins->count > 0 && isinf(bins->bin[bins->count - 1].upper);
    const double end = is_open ? INFINITY : im_bins_closed_end(bins);
    return end > age ? im_bins_prorated(bins, age, end) : 0.0;
}

static points find_points(const im_counts *counts, int sex)
{
    const im_bins *first = &counts->population[IM_FIRST][sex];
    const im_bins *second = &counts->population[IM_SECOND][sex];
    const double interval = im_counts_interval(counts);
    const double open_age = fmin(OLDEST_OPEN, im_common_open_age(counts, sex));
    points found = {0};
    for (int lower = WIDTH; lower < open_age; lower += WIDTH) {
        const double age = lower;
        const double before = amount_from(first, age);
        const double after = amount_from(second, age);
        const double exposure = interval * sqrt(before * after);
        const double entries = interval / WIDTH *
                               sqrt(im_bins_prorated(first, age - WIDTH, age) *
                                    im_bins_prorated(second, age, age + WIDTH));
        const double natural_change = after - before - amount_from(&counts->migration[sex], age);
        const double registered = amount_from(&counts->deaths[sex], age) / exposure;
        const double residual = (entries - natural_change) / exposure;
        if (isfinite(registered + residual)) {
            found.youngest = found.count == 0 ? age : found.youngest;
            found.oldest = age + WIDTH - 1.0;
            found.registered[found.count] = registered;
            found.residual[found.count++] = residual;
        }
    }
    return found;
}

void im_growth_balance(const im_counts *counts, int sex, im_result *result)
{
    if (counts->deaths[sex].count == 0) {
        return;
    }
    const char *name = im_sex_name(sex);
    const points line = find_points(counts, sex);
    /* Both axes have errors, so the line is the reduced major axis. */
    const double slope = line.count < FEWEST_POINTS
                             ? NAN
                             : gsl_stats_sd(line.residual, 1, line.count) /
                                   gsl_stats_sd(line.registered, 1, line.count);
    if (!(slope > 0.0 && isfinite(slope))) {
        im_notes_add(
            &result->notes, IM_WARNING,
            "the completeness of %s deaths cannot be estimated: growth balance needs deaths "
            "and an open age group, above %d five-year groups",
            name, FEWEST_POINTS + 1);
        return;
    }
    const double intercept = gsl_stats_mean(line.residual, 1, line.count) -
                             slope * gsl_stats_mean(line.registered, 1, line.count);
    const double coverage = exp(-intercept * im_counts_interval(counts));
    /* Relative to the more complete of the two censuses. */
    const double completeness = sqrt(fmin(coverage, 1.0 / coverage)) / slope;
    im_record *record = &result->record;
    const im_layout by_point = im_vector(line.count, NULL, "1/year");
    im_record_number(record, completeness, "1", "growth_balance/%s/completeness", name);
    im_record_number(record, coverage, "1", "growth_balance/%s/coverage", name);
    im_record_array(record, line.registered, by_point, "growth_balance/%s/registered_rate", name);
    im_record_array(record, line.residual, by_point, "growth_balance/%s/residual_rate", name);
    im_notes_add(&result->notes, IM_REMARK,
                 "generalised growth balance, %ss aged %g-%g: completeness of death registration "
                 "%.3f; coverage of the second census relative to the first %.3f",
                 name, line.youngest, line.oldest, completeness, coverage);
}
