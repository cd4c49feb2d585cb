#include "inverse/strip/negative.h"

#include "core/sex.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_RUN = 64, MOST_RANGES_NAMED = 6 };

/* Marks the cohorts of a run that grew, if the run as a whole surely did. */
static void test_run(const im_increments *increments, size_t first, size_t length, double noise,
                     bool *negative)
{
    double sum = 0.0;
    double variance = 0.0;
    for (size_t i = first; i < first + length; i++) {
        sum += increments->item[i].value;
        variance += increments->item[i].variance;
    }
    if (!(sum < -IM_SURELY_NEGATIVE * noise * sqrt(variance))) {
        return;
    }
    for (size_t i = first; i < first + length; i++) {
        const double middle = (im_entry_age(increments, i) + increments->item[i].age) / 2.0;
        negative[(size_t)round(middle / increments->spacing)] |= increments->item[i].value < 0.0;
    }
}

void im_mark_growing_cohorts(const im_increments *increments, double noise, bool *negative)
{
    size_t first = 0;
    while (increments->free_birth_level && first < increments->count &&
           im_born_in_interval(increments, first)) {
        first++; /* their sign depends on the free level */
    }
    for (size_t length = 1; length <= LONGEST_RUN; length *= 2) {
        for (size_t i = first; i + length <= increments->count; i += (length + 1) / 2) {
            test_run(increments, i, length, noise, negative);
        }
    }
}

/* As in "3, 17-24.5 and 12 more ranges". */
static void name_ranges(const bool *negative, size_t count, double spacing, char *text, size_t size)
{
    size_t ranges = 0;
    for (size_t first = 0; first < count; first++) {
        if (!negative[first] || (first > 0 && negative[first - 1]) ||
            ++ranges > MOST_RANGES_NAMED) {
            continue;
        }
        size_t last = first;
        while (last + 1 < count && negative[last + 1]) {
            last++;
        }
        size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%g", used > 0 ? ", " : "", (double)first * spacing);
        used = strlen(text);
        if (last > first) {
            snprintf(text + used, size - used, "-%g", (double)last * spacing);
        }
    }
    if (ranges > MOST_RANGES_NAMED) {
        const size_t used = strlen(text);
        snprintf(text + used, size - used, " and in %zu more places", ranges - MOST_RANGES_NAMED);
    }
}

void im_report_negative_ages(const bool *negative, size_t count, double spacing, int sex,
                             const char *likely_cause, im_result *result)
{
    double *ages = im_pool_doubles(&result->record.pool, count);
    size_t found = 0;
    for (size_t i = 0; ages != NULL && i < count; i++) {
        if (negative[i]) {
            ages[found++] = (double)i * spacing;
        }
    }
    im_record_array(&result->record, ages, im_vector(found, NULL, "years"),
                    "diagnostics/%s/negative_ages", im_sex_name(sex));
    if (found > 0) {
        char ranges[256] = "";
        name_ranges(negative, count, spacing, ranges, sizeof ranges);
        im_notes_add(&result->notes, IM_WARNING,
                     "the census implies negative %s mortality at ages %s; %s", im_sex_name(sex),
                     ranges, likely_cause);
    }
}
