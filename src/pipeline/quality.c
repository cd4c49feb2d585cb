#include "pipeline/quality.h"

#include "demography/heaping.h"
#include "inverse/classical/classical.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The United Nations grade Whipple's index: under 110 accurate, under 125 approximate, under 175
 * rough. Myers's index stays below 3 or so where only cohort sizes vary. */
static const double WHIPPLE_LIMIT = 110.0;
static const double MYERS_LIMIT = 4.0;
static const double PREFERRED_SHARE = 10.75;

static void name_preferred_digits(const im_heaping *heaping, char *text, size_t size)
{
    for (int digit = 0; digit < IM_DIGITS; digit++) {
        const size_t used = strlen(text);
        if (heaping->share[digit] > PREFERRED_SHARE) {
            snprintf(text + used, size - used, "%s%d (%.1f%%)", used > 0 ? ", " : "", digit,
                     heaping->share[digit]);
        }
    }
}

static void warn_of_heaping(const im_heaping *heaping, double people, double date, int sex,
                            im_notes *notes)
{
    /* In a small population chance alone moves the indices. About half of it is aged 23 to 62. */
    const double whipple_chance = 3.0 * 200.0 / sqrt(people / 2.0);
    const double myers_chance = 2.0 * 120.0 / sqrt(people / 2.0);
    if (!(heaping->whipple > fmax(WHIPPLE_LIMIT, 100.0 + whipple_chance)) &&
        !(heaping->myers > fmax(MYERS_LIMIT, myers_chance))) {
        return;
    }
    char digits[128] = "";
    name_preferred_digits(heaping, digits, sizeof digits);
    im_notes_add(notes, IM_WARNING,
                 "age heaping among %ss in %.6g: Whipple's index is %.2f (%s) and Myers's %.3f; "
                 "preferred final digits: %s",
                 im_sex_name(sex), date, heaping->whipple,
                 heaping->whipple >= 175.0           ? "very rough"
                 : heaping->whipple >= 125.0         ? "rough"
                 : heaping->whipple >= WHIPPLE_LIMIT ? "approximate"
                                                     : "not on 0 and 5",
                 heaping->myers, digits[0] != '\0' ? digits : "none stands out");
}

static void check_heaping(const im_counts *counts, int sex, im_result *result)
{
    double whipple[IM_DATES];
    double myers[IM_DATES];
    double shares[IM_DATES][IM_DIGITS];
    for (int date = 0; date < IM_DATES; date++) {
        const im_bins *people = &counts->population[date][sex];
        const im_heaping heaping = im_measure_heaping(people);
        whipple[date] = heaping.whipple;
        myers[date] = heaping.myers;
        memcpy(shares[date], heaping.share, sizeof heaping.share);
        warn_of_heaping(&heaping, im_bins_total(people), counts->date[date], sex, &result->notes);
    }
    const char *name = im_sex_name(sex);
    im_record_array(&result->record, whipple, im_vector(IM_DATES, NULL, "1"),
                    "diagnostics/%s/whipple", name);
    im_record_array(&result->record, myers, im_vector(IM_DATES, NULL, "percent"),
                    "diagnostics/%s/myers", name);
    im_record_array(&result->record, (const double *)shares,
                    im_matrix(IM_DATES, NULL, IM_DIGITS, NULL, "percent"),
                    "diagnostics/%s/digit_shares", name);
}

void im_check_counts(const im_counts *counts, im_result *result)
{
    if (counts->territory_changed) {
        im_notes_add(
            &result->notes, IM_WARNING,
            "the source marks a change of territory between the censuses; the people gained "
            "or lost with it will be taken for migrants or deaths");
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (im_counts_have(counts, sex)) {
            check_heaping(counts, sex, result);
            im_record_survival_ratios(counts, sex, result);
            im_growth_balance(counts, sex, result);
        }
    }
}
