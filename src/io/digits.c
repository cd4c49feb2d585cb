#include "io/digits.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { DIGITS = 10, MOST_DECIMALS = 13 };

/* All exact. With 13 decimals, ten digits reach down to 1e-4, where "%g" turns to exponents. */
static const double POWERS[MOST_DECIMALS + 1] = {1e0, 1e1, 1e2, 1e3,  1e4,  1e5,  1e6,
                                                 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13};

/* A product below 1e10 is off by 1e-6 at most, so further than this from a tie it rounds rightly.
 */
static const double NEAR_TIE = 1e-5;

static char *write_by_printf(char *text, double value)
{
    const int length = snprintf(text, IM_LONGEST_NUMBER, "%.10g", value);
    char *comma = strchr(text, ','); /* from the locale of a host program */
    if (comma != NULL) {
        *comma = '.';
    }
    return text + length;
}

/* whole / 10^decimals, without trailing zeros. */
static char *write_scaled(char *text, uint64_t whole, int decimals)
{
    for (; decimals > 0 && whole % 10 == 0; decimals--) {
        whole /= 10;
    }
    char reversed[IM_LONGEST_NUMBER];
    int count = 0;
    do {
        reversed[count++] = (char)('0' + whole % 10);
        whole /= 10;
    } while (whole > 0 || count <= decimals);
    while (count > 0) {
        if (count == decimals) {
            *text++ = '.';
        }
        *text++ = reversed[--count];
    }
    return text;
}

char *im_digits_write(char *text, double value)
{
    if (!isfinite(value)) {
        return text;
    }
    const double size = fabs(value);
    int decimals = 0;
    while (decimals < MOST_DECIMALS && size * POWERS[decimals] < POWERS[DIGITS - 1]) {
        decimals++;
    }
    const double scaled = size * POWERS[decimals];
    if (scaled < POWERS[DIGITS - 1] || scaled > POWERS[DIGITS] - 1.0) {
        return write_by_printf(text, value);
    }
    const uint64_t whole = (uint64_t)scaled;
    const double rest = scaled - (double)whole;
    if (fabs(rest - 0.5) < NEAR_TIE) {
        return write_by_printf(text, value);
    }
    if (value < 0.0) {
        *text++ = '-';
    }
    return write_scaled(text, whole + (rest > 0.5), decimals);
}
