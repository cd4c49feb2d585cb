#include "inverse/fit/history.h"

enum { STEPS_A_YEAR = 10, CELLS = 115 * STEPS_A_YEAR };
static const double STEP = 1.0 / STEPS_A_YEAR;
static const double SHARE_BORN[IM_SEXES] = {1.05 / 2.05, 1.0 / 2.05};

typedef struct {
    double persons[IM_SEXES][CELLS];
    double hazard[IM_SEXES][CELLS]; /* over a step from the middle of a cell, at the first census */
    double fertility[CELLS], emigration[CELLS];
} cohorts;

history usual_history(void)
{
    return (history){.mortality = HIGH_MORTALITY,
                     .fertility = 6.5,
                     .censuses = 2,
                     .date = {1990.0, 2000.0},
                     .width = 5.0};
}

static double level_at(const history *country, double date)
{
    return exp(-country->improvement * (date - country->date[0]));
}

siler mortality_at(const history *country, int sex, double date)
{
    siler hazard = country->mortality[sex];
    hazard.infant *= level_at(country, date);
    hazard.constant *= level_at(country, date);
    hazard.senescent *= level_at(country, date);
    return hazard;
}

static double age_of(size_t cell)
{
    return ((double)cell + 0.5) * STEP;
}

/* A gamma density from age 14, with a mean age of 28. */
static double share_borne(double age)
{
    const double since = fmax(0.0, age - 14.0) / 3.5;
    return pow(since, 3.0) * exp(-since) / (6.0 * 3.5);
}

/* The root of Lotka's equation, by iteration. */
static double stable_growth(const history *country)
{
    double growth = 0.0;
    for (int round = 0; round < 10; round++) {
        double daughters = 0.0;
        for (size_t c = 0; c < CELLS; c++) {
            const double age = age_of(c);
            daughters += STEP * SHARE_BORN[IM_FEMALE] * country->fertility * share_borne(age) *
                         exp(-growth * age - siler_cumulative(country->mortality[IM_FEMALE], age));
        }
        growth += log(daughters) / 27.0;
    }
    return growth;
}

static void start(cohorts *people, const history *country)
{
    const double growth = stable_growth(country);
    for (size_t c = 0; c < CELLS; c++) {
        const double age = age_of(c);
        people->fertility[c] = country->fertility * share_borne(age);
        people->emigration[c] =
            country->emigration * (0.75 * exp(-pow(age - 25.0, 2.0) / 72.0) +
                                   0.25 * exp(-pow(fmax(0.0, age - 25.0), 2.0) / 800.0));
        for (int sex = 0; sex < IM_SEXES; sex++) {
            const double before = siler_cumulative(country->mortality[sex], age);
            people->persons[sex][c] = 4.5e5 * STEP * SHARE_BORN[sex] * exp(-growth * age - before);
            people->hazard[sex][c] = siler_cumulative(country->mortality[sex], age + STEP) - before;
        }
    }
}

static double births_in_a_step(const cohorts *people)
{
    double births = 0.0;
    for (size_t c = 0; c < CELLS; c++) {
        births += STEP * people->fertility[c] * people->persons[IM_FEMALE][c];
    }
    return births;
}

/* Returns the births of the step about the date. */
static double advance(cohorts *people, const history *country, double date, double *migrants)
{
    const double level = level_at(country, date);
    const double before = births_in_a_step(people);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (size_t c = CELLS - 1; c-- > 0;) {
            const double alive = people->persons[sex][c] * exp(-level * people->hazard[sex][c]);
            people->persons[sex][c + 1] = alive * exp(-STEP * people->emigration[c]);
            *migrants += people->persons[sex][c + 1] - alive;
        }
    }
    const double births = (before + births_in_a_step(people)) / 2.0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        people->persons[sex][0] =
            SHARE_BORN[sex] * births *
            exp(-level * siler_cumulative(country->mortality[sex], age_of(0)));
    }
    return births;
}

static void take_census(im_bins *counted, const cohorts *people, const history *country,
                        size_t census, im_pool *pool)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        counted[sex] = empty_bins(pool, (age_groups){0.0, country->width, 85.0}, true);
        for (size_t c = 0; c < CELLS; c++) {
            tally(&counted[sex], age_of(c),
                  (1.0 - country->omission[census]) * people->persons[sex][c]);
        }
    }
}

chronicle live_through(const history *country, im_pool *pool)
{
    chronicle told = {0};
    cohorts *people = im_pool_alloc(pool, 1, sizeof *people);
    cr_assert_not_null(people);
    start(people, country);
    for (size_t i = 0; i + 1 < country->censuses; i++) {
        im_counts *counts = &told.interval[i];
        const double from = counts->date[IM_FIRST] = country->date[i];
        const double to = counts->date[IM_SECOND] = country->date[i + 1];
        take_census(counts->population[IM_FIRST], people, country, i, pool);
        for (int sex = 0; country->births && sex < IM_SEXES; sex++) {
            counts->births[sex] = empty_bins(pool, (age_groups){from, 1.0, to}, false);
        }
        for (long k = 0; k < lround((to - from) / STEP); k++) {
            const double date = from + ((double)k + 0.5) * STEP;
            const double births = advance(people, country, date, &told.migrants[i]);
            told.births[i] += births;
            for (int sex = 0; sex < IM_SEXES; sex++) {
                tally(&counts->births[sex], date, SHARE_BORN[sex] * births);
            }
        }
        take_census(counts->population[IM_SECOND], people, country, i + 1, pool);
    }
    return told;
}
