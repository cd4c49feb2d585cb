/* Shryock & Siegel, The Methods and Materials of Demography (1976), chapter 8. */
#include "demography/heaping.h"

#include <math.h>

enum { AGES = 90, SHORTEST_BLEND_END = 60 };

static double whipple(const double *count)
{
    double all = 0.0;
    double on_fives = 0.0;
    for (int age = 23; age <= 62; age++) {
        all += count[age];
        on_fives += age % 5 == 0 ? count[age] : 0.0;
    }
    return 500.0 * on_fives / all;
}

/* Numbers fall with age, which would favour the digit that a range starts on. So the counts are
 * averaged over ten ranges of one length, one starting on each digit. */
static void blend(const double *count, int end, im_heaping *heaping)
{
    double all = 0.0;
    for (int age = 10; age < end; age++) {
        const int digit = age % IM_DIGITS;
        const int ranges = age < 20 ? digit + 1 : age < end - IM_DIGITS ? IM_DIGITS : 9 - digit;
        heaping->share[digit] += ranges * count[age];
        all += ranges * count[age];
    }
    for (int digit = 0; digit < IM_DIGITS; digit++) {
        heaping->share[digit] *= 100.0 / all;
        heaping->myers += fabs(heaping->share[digit] - 10.0) / 2.0;
    }
}

im_heaping im_measure_heaping(const im_bins *people)
{
    double count[AGES];
    for (int age = 0; age < AGES; age++) {
        count[age] = NAN;
    }
    for (size_t i = 0; i < people->count; i++) {
        const im_bin *bin = &people->bin[i];
        if (bin->lower < AGES && bin->lower == floor(bin->lower) &&
            bin->upper == bin->lower + 1.0) {
            count[(int)bin->lower] = bin->value;
        }
    }
    int end = AGES;
    while (end > SHORTEST_BLEND_END && isnan(count[end - 1])) {
        end -= IM_DIGITS;
    }
    im_heaping heaping = {.whipple = whipple(count)};
    blend(count, end, &heaping);
    return heaping;
}
