#include "io/table/labels/facets.h"
#include "io/table/labels/number.h"
#include "support/support.h"

#define EACH(item, array) for (size_t item = 0; (item) < sizeof(array) / sizeof *(array); (item)++)

Test(labels, words_ignore_case_accents_and_punctuation)
{
    const char *const texts[] = {"Männer_2010", "MANNER 2010", "manner2010", "Ma\u0308nner (2010)"};
    EACH(i, texts)
    {
        cr_expect_str_eq(im_words_of(texts[i]).text, "manner 2010");
    }
    const im_words words = im_words_of("AverageAgeGroup");
    cr_expect(im_words_have(&words, "sex|agegroup"));
    cr_expect_not(im_words_have(&words, "rage|ag"));
}

Test(labels, numbers)
{
    const struct {
        const char *text;
        char decimal;
        double value;
    } cases[] = {
        {"1,234.5", '.', 1234.5},
        {"1.234,5", ',', 1234.5},
        {"1 234 567", '.', 1234567},
        {"12,34,567", '.', 1234567},
        {"1'234", '.', 1234},
        {"\u22127", '.', -7},
        {"82.9e", '.', 82.9},
        {"2.4E-4", '.', 2.4e-4},
        {"12 (p)", '.', 12},
        {"12*", '.', 12},
        {".5", '.', 0.5},
    };
    EACH(i, cases)
    {
        double value = NAN;
        cr_expect_eq(im_value_parse(cases[i].text, cases[i].decimal, &value), IM_VALUE_NUMBER);
        expect_near(value, cases[i].value, 0, cases[i].text);
    }
}

Test(labels, what_is_not_a_number)
{
    const char *const texts[] = {"12k", "1O",   "1,23",   "0,123.4", "1e999",
                                 "inf", "0x10", "12a(x)", "5%"};
    const char *const marks[] = {".", "...", ":", ": c", "NA", "\u2026"};
    double value = 0;
    EACH(i, texts)
    {
        cr_expect_eq(im_value_parse(texts[i], '.', &value), IM_VALUE_TEXT, "%s", texts[i]);
    }
    EACH(i, marks)
    {
        cr_expect_eq(im_value_parse(marks[i], '.', &value), IM_VALUE_MISSING, "%s", marks[i]);
    }
    cr_expect_eq(im_value_parse("-", '.', &value), IM_VALUE_NIL);
}

Test(labels, ages)
{
    const struct {
        const char *text;
        im_age age;
    } cases[] = {
        {"7", {IM_AGE_BOUND, 7, 0, false}},
        {"7.0", {IM_AGE_BOUND, 7, 0, false}},
        {"1-Jährige", {IM_AGE_BOUND, 1, 0, false}},
        {"0 \u2013 4", {IM_AGE_RANGE, 0, 5, false}},
        {"Y10T14", {IM_AGE_RANGE, 10, 15, false}},
        {"5 bis unter 10 Jahre", {IM_AGE_RANGE, 5, 10, false}},
        {"[5,10)", {IM_AGE_RANGE, 5, 10, false}},
        {"twenty-five to twenty-nine", {IM_AGE_RANGE, 25, 30, false}},
        {"Under one year", {IM_AGE_RANGE, 0, 1, false}},
        {"Moins d'un an", {IM_AGE_RANGE, 0, 1, false}},
        {"Y_LT1", {IM_AGE_RANGE, 0, 1, false}},
        {"4 and under", {IM_AGE_RANGE, 0, 5, false}},
        {"Y_GE85:85 years or over", {IM_AGE_OPEN, 85, 0, false}},
        {"\u226585", {IM_AGE_OPEN, 85, 0, false}},
        {"85 y más", {IM_AGE_OPEN, 85, 0, false}},
        {"85-999", {IM_AGE_OPEN, 85, 0, false}},
        {"over 84", {IM_AGE_OVER, 84, 0, false}},
        {"Y_OPEN", {IM_AGE_REST, 0, 0, false}},
        {"All ages", {IM_AGE_TOTAL, 0, 0, false}},
        {"Age not stated", {IM_AGE_UNKNOWN, 0, 0, false}},
        {"2.5", {IM_AGE_NONE, 0, 0, false}},
        {"1-11 months", {IM_AGE_NONE, 0, 0, false}},
        {"9-5", {IM_AGE_NONE, 0, 0, false}},
        {"2010", {IM_AGE_NONE, 0, 0, false}},
    };
    EACH(i, cases)
    {
        const im_age age = im_age_parse(cases[i].text);
        cr_expect_arr_eq(&age, &cases[i].age, sizeof age, "%s gave kind %d, [%d, %d), guessed %d",
                         cases[i].text, age.kind, age.lower, age.upper, age.guessed);
    }
}

Test(labels, periods)
{
    const char *const cases[][2] = {
        {"2010", "2010"},
        {"2010,5", "2010.5"},
        {"mid-2010", "2010.5"},
        {"2010-07-01T00:00:00", "2010-07-01"},
        {"20100701", "2010-07-01"},
        {"1.7.2010", "2010-07-01"},
        {"7/13/2010", "2010-07-13"},
        {"July 1st, 2010", "2010-07-01"},
        {"1 de julio de 2010", "2010-07-01"},
        {"2010M07", "2010-07"},
        {"2010K3", "2010Q3"},
        {"2017-19", "2017-2019"},
    };
    im_period period;
    EACH(i, cases)
    {
        cr_assert(im_period_parse(cases[i][0], &period, NULL), "%s", cases[i][0]);
        cr_expect_str_eq(im_period_format(&period).text, cases[i][1]);
    }
    cr_expect_not(im_period_parse("2010-02-30", &period, NULL));
    cr_expect_not(im_period_parse("35839", &period, NULL));
    cr_assert(im_period_of_serial("36585", &period));
    cr_expect_str_eq(im_period_format(&period).text, "2000-02-29");
}

Test(labels, a_heading_may_say_several_things)
{
    const im_facets facets = im_facets_parse("Female deaths, ages 5-9, 2010 (thousands)");
    cr_expect(facets.sex == IM_FEMALE && facets.measure == IM_DEATHS && facets.period.year == 2010);
    cr_expect(facets.age.lower == 5 && facets.age.upper == 10 && facets.scale == 1000);
    cr_expect_not(facets.has_more);
    cr_expect_eq(im_facets_parse("l(x)").measure, IM_SURVIVORS);
    cr_expect_eq(im_facets_parse("L(x)").measure, IM_UNWANTED);
}
