#include "inverse/fit/measures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name; /* '#' stands for a whole number of years */
    double least, most;
} measure;

static const measure MEASURES[] = {
    {"#q#", 0.0, 1.0},      {"e#", 0.0, 100.0}, {"tfr", 0.0, 12.0}, {"net_migration", -1e9, 1e9},
    {"coverage", 0.1, 2.0}, {"hiv", 0.0, 50.0},
};

static bool matches(const char *pattern, const char *name)
{
    for (; *pattern != '\0'; pattern++) {
        const size_t length = *pattern == '#' ? strspn(name, "0123456789") : *pattern == *name;
        if (length == 0) {
            return false;
        }
        name += length;
    }
    return *name == '\0';
}

im_status im_outside_estimate_check(const im_outside_estimate *estimate, im_error *error)
{
    for (size_t k = 0; k < sizeof MEASURES / sizeof *MEASURES; k++) {
        if (!matches(MEASURES[k].name, estimate->measure)) {
            continue;
        }
        if (!(estimate->value >= MEASURES[k].least && estimate->value <= MEASURES[k].most)) {
            return im_fail(error, IM_BAD_INPUT, "%s: %s is %g, but must be between %g and %g",
                           estimate->place, estimate->measure, estimate->value, MEASURES[k].least,
                           MEASURES[k].most);
        }
        if (estimate->lower > estimate->value || estimate->upper < estimate->value) {
            return im_fail(error, IM_BAD_INPUT, "%s: the interval %g to %g excludes its value, %g",
                           estimate->place, estimate->lower, estimate->upper, estimate->value);
        }
        return IM_OK;
    }
    return im_fail(error, IM_BAD_INPUT, "%s: unknown measure \"%.60s\"", estimate->place,
                   estimate->measure);
}
