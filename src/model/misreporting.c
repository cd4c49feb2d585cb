/* Children are omitted by their true age; those who are counted overstate their age, and then round
 * it. Each error turns the number of people below an age into another such function, so no one is
 * lost between ages, and the groups need not fit the grid. */
#include "model/misreporting.h"

#include "core/counts.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    OMISSION_ENDS = 10,
    OVERSTATEMENT_STARTS = 40,
    OVERSTATEMENT_GIVEN_AT = 80,
    HEAPING_STARTS = 5, /* so that nobody rounds to 0 */
    HEAPING_GIVEN_AT = 40,
    FARTHEST_ROUNDING = 4
};

/* Of those who round, this share go to the nearest multiple of 10, and the rest to that of 5. */
static const double TO_TENS = 1.0 / 3.0;

#define AT(member) offsetof(im_census_errors, member)
static const struct {
    const char *option[IM_DATES];
    size_t offset;
    double scale; /* from the option to the note */
    const char *meaning;
} ERRORS[] = {
    {{"undercount", "second-undercount"}, AT(undercount), 100.0, "% net undercount"},
    {{"child-omission", "second-child-omission"},
     AT(child_omission),
     100.0,
     "% of infants omitted"},
    {{"overstatement", "second-overstatement"}, AT(overstatement), 1.0, " years added to age 80"},
    {{"heaping", "second-heaping"}, AT(heaping), 100.0, "% round their age at 40"},
};
enum { ERROR_COUNT = sizeof ERRORS / sizeof *ERRORS };

static double size_of(const im_census_errors *errors, size_t kind)
{
    return *(const double *)((const char *)errors + ERRORS[kind].offset);
}

im_census_errors im_errors_of_census(const im_simulation_options *options, int date)
{
    im_census_errors errors = options->errors;
    for (size_t kind = 0; date == IM_SECOND && kind < ERROR_COUNT; kind++) {
        const double own = size_of(&options->second_errors, kind);
        if (!isnan(own)) {
            *(double *)((char *)&errors + ERRORS[kind].offset) = own;
        }
    }
    return errors;
}

static double living_below(const im_age_distribution *people, double bound)
{
    const double place = bound / people->step;
    if (place >= (double)people->count) {
        return people->younger[people->count];
    }
    const size_t cell = (size_t)place;
    return people->younger[cell] + people->cells[cell] * (place - (double)cell);
}

/* At the completed age x, a share child_omission (1 - x / 10)^2 is missed. */
static double counted_below(const im_age_distribution *people, const im_census_errors *errors,
                            double bound)
{
    double counted = living_below(people, bound);
    for (int age = 0; errors->child_omission > 0.0 && age < OMISSION_ENDS && age < bound; age++) {
        const double fading = 1.0 - (double)age / OMISSION_ENDS;
        counted -= errors->child_omission * fading * fading *
                   (living_below(people, fmin(bound, age + 1.0)) - living_below(people, age));
    }
    return (1.0 - errors->undercount) * counted;
}

/* Someone u years over 40 adds c u^2 to their age. Those who state less than v over 40 are below
 * the root of u + c u^2 = v. */
static double stated_below(const im_age_distribution *people, const im_census_errors *errors,
                           double bound)
{
    const double span = OVERSTATEMENT_GIVEN_AT - OVERSTATEMENT_STARTS;
    const double curvature = errors->overstatement / (span * span);
    const double stated = fmax(0.0, bound - OVERSTATEMENT_STARTS);
    const double actual = 2.0 * stated / (1.0 + sqrt(1.0 + 4.0 * curvature * stated));
    return counted_below(people, errors, isinf(bound) ? bound : bound - (stated - actual));
}

/* What crosses a bound downwards, net, if everyone of one completed age gives the nearest multiple
 * of `unit` instead. They keep their fraction of a year. */
static double rounded_across(const im_age_distribution *people, const im_census_errors *errors,
                             int age, int unit, double bound)
{
    const int rounded = (age + unit / 2) / unit * unit;
    const double below_after = fmax(0.0, fmin(1.0, bound - rounded));
    const double below_before = fmax(0.0, fmin(1.0, bound - age));
    return stated_below(people, errors, age + below_after) -
           stated_below(people, errors, age + below_before);
}

double im_reported_below(const im_age_distribution *people, const im_census_errors *errors,
                         double bound)
{
    double reported = stated_below(people, errors, bound);
    if (errors->heaping == 0.0 || isinf(bound)) {
        return reported;
    }
    for (int age = (int)bound - FARTHEST_ROUNDING; age <= (int)bound + FARTHEST_ROUNDING; age++) {
        if (age > HEAPING_STARTS && age % 5 != 0) {
            const double rise =
                (age - HEAPING_STARTS) / (double)(HEAPING_GIVEN_AT - HEAPING_STARTS);
            reported += fmin(1.0, errors->heaping * rise) *
                        (TO_TENS * rounded_across(people, errors, age, 10, bound) +
                         (1.0 - TO_TENS) * rounded_across(people, errors, age, 5, bound));
        }
    }
    return reported;
}

const char *im_spoiling_option(const im_simulation_options *options)
{
    for (int date = 0; date < IM_DATES; date++) {
        const im_census_errors errors = im_errors_of_census(options, date);
        for (size_t kind = 0; kind < ERROR_COUNT; kind++) {
            if (size_of(&errors, kind) != 0.0) {
                return ERRORS[kind].option[date];
            }
        }
    }
    return options->migration_rate != 0.0 ? "migration-rate" : NULL;
}

void im_note_spoiling(const im_simulation_options *options, im_notes *notes)
{
    for (int date = 0; date < IM_DATES; date++) {
        const im_census_errors errors = im_errors_of_census(options, date);
        char list[256] = "";
        for (size_t kind = 0; kind < ERROR_COUNT; kind++) {
            const size_t used = strlen(list);
            if (size_of(&errors, kind) != 0.0) {
                snprintf(list + used, sizeof list - used, "%s%g%s", used > 0 ? ", " : "",
                         ERRORS[kind].scale * size_of(&errors, kind), ERRORS[kind].meaning);
            }
        }
        if (list[0] != '\0') {
            im_notes_add(notes, IM_REMARK, "the %s census is spoilt: %s",
                         date == IM_FIRST ? "first" : "second", list);
        }
    }
    if (options->migration_rate != 0.0) {
        im_notes_add(notes, IM_REMARK,
                     "net migration is %g per thousand a year at first, and the census does not "
                     "record it; migrants die and bear children as others do",
                     1000.0 * options->migration_rate);
    }
}
