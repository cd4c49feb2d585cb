#include "inverse/fit/heaping.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { FIRST_HEAP = 25, HEAPS = 10, FEWEST_HEAPS = 4 };

static bool is_single(const im_bin *bin)
{
    return bin->upper - bin->lower < 1.5;
}

bool im_ages_are_single(const im_bins *population)
{
    size_t adult = 0;
    size_t single = 0;
    for (size_t i = 0; i < population->count; i++) {
        const im_bin *bin = &population->bin[i];
        if (bin->lower >= FIRST_HEAP && bin->upper <= FIRST_HEAP + 5 * HEAPS) {
            adult++;
            single += is_single(bin);
        }
    }
    return 2 * single > adult;
}

bool im_ages_are_heaped(const im_bins *population)
{
    const double harmless = 0.04; /* less than this is left to the term for miscounts */
    double excess[HEAPS];
    size_t heaps = 0;
    double persons = 0.0;
    for (int k = 0; k < HEAPS; k++) {
        const double age = FIRST_HEAP + 5.0 * k;
        const double around = im_bins_between(population, age - 2.0, age + 3.0);
        if (around > 0.0) {
            excess[heaps++] = 5.0 * im_bins_between(population, age, age + 1.0) / around - 1.0;
            persons += around / 5.0;
        }
    }
    return heaps >= FEWEST_HEAPS && im_ages_are_single(population) &&
           gsl_stats_median(excess, 1, heaps) > harmless + 3.0 / sqrt(persons);
}
