#include "study/indicators.h"

#include "io/scenario/mortality.h"

#include <math.h>
#include <string.h>

/* A life expectancy if `to` is infinite; else the probability of dying. */
static const struct {
    const char *name;
    double from, to;
} INDICATORS[IM_INDICATORS] = {
    {"e0", 0, INFINITY}, {"5q0", 0, 5}, {"45q15", 15, 60}, {"e65", 65, INFINITY}};

const char *im_indicator_name(size_t indicator)
{
    return INDICATORS[indicator].name;
}

const char *im_indicator_units(size_t indicator)
{
    return isinf(INDICATORS[indicator].to) ? "years" : "1";
}

/* Whether the model has deaths besides those of the two formulas, such as by crowding. */
static bool has_other_deaths(const im_scenario *scenario)
{
    for (size_t i = 0; i < scenario->ini.count; i++) {
        const im_ini_entry *entry = &scenario->ini.entries[i];
        if (strcmp(entry->section, "mortality") == 0 &&
            im_find_choice("male|female|fetal_male|fetal_female", entry->key) == IM_UNSET) {
            return true;
        }
    }
    return false;
}

void im_true_indicators(im_scenario *scenario, int sex, double max_age, bool of_all_deaths,
                        double truth[IM_INDICATORS])
{
    im_survival_curve curve = of_all_deaths && has_other_deaths(scenario)
                                  ? (im_survival_curve){0}
                                  : im_scenario_survival(scenario, sex, max_age);
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        const double from = INDICATORS[i].from;
        const double to = INDICATORS[i].to;
        if (curve.cumulative == NULL || (isinf(to) ? from : to) >= max_age) {
            truth[i] = NAN;
        } else if (isinf(to)) {
            truth[i] = im_years_lived_above(&curve, from) / im_survival_to(&curve, from);
        } else {
            truth[i] = 1.0 - im_survival_to(&curve, to) / im_survival_to(&curve, from);
        }
    }
}

void im_measure_indicators(const im_record *result, int sex, const double truth[IM_INDICATORS],
                           double *measures)
{
    static const double UNKNOWN[] = {NAN, NAN, NAN};
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        const im_entry *entry =
            im_record_find(result, "summary/%s/%s", im_sex_name(sex), INDICATORS[i].name);
        const double *estimate = entry != NULL ? entry->values : UNKNOWN;
        const double lower = estimate[1];
        const double upper = estimate[2];
        double *row = measures + i * IM_INDICATOR_MEASURES;
        row[IM_SIGNED_ERROR] = estimate[0] - truth[i];
        row[IM_ABSOLUTE_ERROR] = fabs(row[IM_SIGNED_ERROR]);
        const bool has_interval = lower < upper && !isnan(truth[i]);
        row[IM_HOLDS_TRUTH] = has_interval ? (double)(lower <= truth[i] && truth[i] <= upper) : NAN;
        row[IM_INTERVAL_WIDTH] = has_interval ? upper - lower : NAN;
    }
}
