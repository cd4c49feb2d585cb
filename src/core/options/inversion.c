#include "core/options/inversion.h"

#define DESCRIBE(name, function, options, description) {name, options, description},

const im_method *im_method_at(int place)
{
    static const im_method METHODS[] = {
        {"auto", "", NULL}, {"fit", "", "the fit"}, IM_METHODS(DESCRIBE)};
    return place >= 0 && (size_t)place < sizeof METHODS / sizeof *METHODS ? &METHODS[place] : NULL;
}

bool im_method_takes(int place, const char *option)
{
    return im_find_choice(im_method_at(place)->options, option) != IM_UNSET;
}

int im_method_place(const char *name)
{
    return im_find_choice(IM_METHOD_CHOICES, name);
}

#define AT(member) .offset = offsetof(im_inversion_options, member)

const im_option_spec IM_INVERSION_OPTIONS[] = {
    {{"method", IM_METHOD_CHOICES, "auto", "strip for densities and fit for counts, unless chosen"},
     IM_OPTION_CHOICE,
     AT(method)},
    {{"smoothing", "auto|none|reml|gcv|lcurve|discrepancy|NUMBER", "auto",
      "how the weight of the penalty is chosen, or the weight itself"},
     IM_OPTION_CHOICE_OR_NUMBER,
     AT(smoothing),
     0.0,
     1e30},
    {{"regulariser", "spline|tikhonov", "spline",
      "penalise the log hazard, which keeps it positive, or the hazard itself"},
     IM_OPTION_CHOICE,
     AT(regulariser)},
    {{"noise-level", "NUMBER", NULL,
      "relative standard deviation of the census; estimated if not given"},
     IM_OPTION_NUMBER,
     AT(noise),
     1e-15,
     10.0},
    {{"breaks", "auto|none|AGES", "auto",
      "the ages at which the hazard may have a step or a kink, such as 1,65; auto looks for them"},
     IM_OPTION_TEXT,
     AT(breaks)},
    {{"given-series", NULL, NULL,
      "take a companion model's births and losses from the census file, not from its laws"},
     IM_OPTION_SWITCH,
     AT(given_series)},
    {{"start", "FORMULA", "0", "the hazard from which the successive approximations start"},
     IM_OPTION_TEXT,
     AT(start)},
    {{"iteration", "auto|plain|anderson", "auto",
      "the paper's scheme, or accelerated; auto turns to Newton's method once it proves slow"},
     IM_OPTION_CHOICE,
     AT(iteration)},
    {{"damping", "NUMBER", NULL,
      "the share of each sweep's change to take: 1 if plain, 0.5 if accelerated"},
     IM_OPTION_NUMBER,
     AT(damping),
     1e-3,
     1.0},
    {{"tolerance", "NUMBER", "1e-9", "stop when a sweep changes the hazard by less than this"},
     IM_OPTION_NUMBER,
     AT(tolerance),
     0.0,
     1.0},
    {{"max-sweeps", "N", "100", "give up after this many sweeps"},
     IM_OPTION_WHOLE,
     AT(max_sweeps),
     1,
     10000},
    {{"ggb-ages", "auto|straightest|RANGE", "auto",
      "the ages to which growth balance fits its line: 5-84, or male=5-84,female=25-64"},
     IM_OPTION_TEXT,
     AT(ggb_ages)},
    {{"seg-ages", "auto|RANGE", "auto",
      "the ages over which extinct generations average the completeness, given likewise"},
     IM_OPTION_TEXT,
     AT(seg_ages)},
    {{"open-expectancy", "auto|west|YEARS", "auto",
      "for ggb and seg, life expectancy at the open age: 4.5, or male=4.2,female=4.8"},
     IM_OPTION_TEXT,
     AT(open_expectancy)},
    {{"convention", "iussp|hill", "iussp",
      "whose formulas growth balance follows, and to which census completeness is relative"},
     IM_OPTION_CHOICE,
     AT(convention)},
    {.info = {.name = NULL}},
};
