#include "demography/heaping.h"
#include "support/runs.h"

/* Nobody dies or mates, and there are 1000 at each age. The step does not divide a year.
 */
static im_census *flat(const char *settings)
{
    return simulated(scratch_file("s.ini",
                                  "[model]\ngestation = 0.9\nmax_age = 150\n[grid]\nstep = 0.3\n"
                                  "[census]\ntime = 3\ngroups = 1\nopen_age = 140\n"
                                  "[mortality]\nmale = 0\nfemale = 0\n"
                                  "[mating]\nk = 0\nbeta_male = 1\nbeta_female = 1\n"
                                  "[history]\nmale = 1000\nfemale = 1000\n"),
                     settings);
}

static const im_bins *males(const im_census *census, int date)
{
    return &census->counts.population[date][IM_MALE];
}

Test(misreporting, misstated_ages_conserve_people)
{
    const char *path = SCENARIO("raw-census.ini");
    im_census *truthful = simulated(path, "heaping=0 overstatement=0");
    im_census *misstated = simulated(path, "heaping=1 overstatement=20 groups=0,0.3,27.4,30,99.9");
    for (int date = 0; date < IM_DATES; date++) {
        for (int sex = 0; sex < IM_SEXES; sex++) {
            expect_near(im_bins_total(&misstated->counts.population[date][sex]),
                        im_bins_total(&truthful->counts.population[date][sex]), 1e-6, "total");
        }
    }
    im_census_free(misstated);
    im_census_free(truthful);
}

/* A share c (x - 5) rounds, with c = heaping / 35. Whipple's range has 8 multiples of five, and 32
 * other ages whose mean is 42.5. By rounding to tens it loses at 23 and 24, and gains at 63 and 64.
 */
Test(misreporting, heaping_has_whipples_index_in_closed_form)
{
    im_census *census = flat("heaping=0.3 second-heaping=0.1");
    for (int date = 0; date < IM_DATES; date++) {
        const double c = (date == IM_FIRST ? 0.3 : 0.1) / 35.0;
        const double gained = c * (58 + 59 - 18 - 19) / 3.0;
        expect_near(im_measure_heaping(males(census, date)).whipple,
                    500.0 * (8.0 + 32.0 * 37.5 * c + gained) / (40.0 + gained), 1e-8, "Whipple");
    }
    im_census_free(census);
}

/* Per neighbour who rounds, a multiple of ten gains 4 + 4/3 and an odd multiple of five 8/3. */
Test(misreporting, heaping_prefers_tens_and_spares_infants)
{
    im_census *census = flat("heaping=0.35");
    const im_bin *age = males(census, IM_FIRST)->bin;
    expect_near(age[40].value, 1000.0 * (1.0 + 0.35 * 16.0 / 3.0), 1e-7, "age 40");
    expect_near(age[45].value, 1000.0 * (1.0 + 0.40 * 8.0 / 3.0), 1e-7, "age 45");
    expect_near(age[61].value, 1000.0 * (1.0 - 0.56), 1e-7, "age 61");
    for (size_t i = 0; i < 5; i++) {
        expect_near(age[i].value, 1000.0, 1e-7, "a child's age");
    }
    im_census_free(census);
}

/* Those of 40 to 80 state 40 to 85. On average they add a third of what the oldest of them do. */
Test(misreporting, the_mean_overstatement_is_in_closed_form)
{
    im_census *census = flat("overstatement=5");
    const im_bin *age = males(census, IM_FIRST)->bin;
    double people = 0.0;
    double years = 0.0;
    for (size_t i = 40; i < 85; i++) {
        people += age[i].value;
        years += age[i].value * ((double)i + 0.5);
    }
    expect_near(age[39].value, 1000.0, 1e-7, "age 39");
    expect_near(people, 40000.0, 1e-6, "people");
    expect_near(years / people - 60.0, 5.0 / 3.0, 1e-3, "mean, to the midpoint rule's 4e-4");
    im_census_free(census);
}

Test(misreporting, omission_fades_by_age_ten)
{
    im_census *census = flat("child-omission=0.2 second-child-omission=0");
    const im_bin *age = males(census, IM_FIRST)->bin;
    expect_near(age[0].value, 800.0, 1e-7, "infants");
    expect_near(age[5].value, 950.0, 1e-7, "age 5");
    expect_near(age[10].value, 1000.0, 1e-7, "age 10");
    expect_near(males(census, IM_SECOND)->bin[5].value, 1000.0, 1e-7, "the second census");
    im_census_free(census);
}

Test(misreporting, an_undercount_scales_every_group_but_not_the_births)
{
    const char *path = SCENARIO("denmark.ini");
    im_census *whole = simulated(path, "step=0.25");
    const char *settings[] = {"step=0.25 undercount=0.1",
                              "step=0.25 undercount=0.1 second-undercount=-0.02"};
    const double coverage[][IM_DATES] = {{0.9, 0.9}, {0.9, 1.02}};
    for (size_t s = 0; s < 2; s++) {
        im_census *census = simulated(path, settings[s]);
        for (int date = 0; date < IM_DATES; date++) {
            for (size_t i = 0; i < males(whole, date)->count; i++) {
                expect_near(males(census, date)->bin[i].value,
                            coverage[s][date] * males(whole, date)->bin[i].value, 1e-7, "count");
            }
        }
        cr_expect_eq(im_bins_total(&census->counts.births[IM_MALE]),
                     im_bins_total(&whole->counts.births[IM_MALE]));
        im_census_free(census);
    }
    im_census_free(whole);
}
