#include "inverse/fit/population.h"

#include "io/prior_file.h"

#include <gsl/gsl_randist.h>
#include <string.h>

enum { STEPS_A_YEAR = 40, OLDEST = 125 };
static const double STEP = 1.0 / STEPS_A_YEAR;

const siler LOW_MORTALITY[IM_SEXES] = {{0.03, 2.0, 6e-4, 4e-5, 0.092},
                                       {0.025, 2.0, 3e-4, 1.5e-5, 0.098}};
const siler HIGH_MORTALITY[IM_SEXES] = {{0.3, 1.5, 5e-3, 2e-4, 0.08},
                                        {0.25, 1.5, 5e-3, 1e-4, 0.085}};

population usual_population(void)
{
    return (population){.mortality = {LOW_MORTALITY[IM_MALE], LOW_MORTALITY[IM_FEMALE]},
                        .persons = 1e7,
                        .date = {2000.0, 2010.0},
                        .groups = {{0.0, 1.0, 100.0}, {0.0, 1.0, 100.0}},
                        .births = true};
}

double siler_cumulative(siler hazard, double age)
{
    const double lived = fmax(age, 0.0);
    return -hazard.infant / hazard.decline * expm1(-hazard.decline * lived) +
           hazard.constant * lived +
           hazard.senescent / hazard.ageing * expm1(hazard.ageing * lived);
}

static double survival(siler hazard, double from, double to)
{
    return exp(siler_cumulative(hazard, from) - siler_cumulative(hazard, to));
}

static double years_lived(siler hazard, double from, double to)
{
    double years = 0.0;
    for (long i = 0; i < lround((to - from) / STEP); i++) {
        years += STEP * survival(hazard, from, from + ((double)i + 0.5) * STEP);
    }
    return years;
}

double siler_expectancy(siler hazard, double age)
{
    return years_lived(hazard, age, OLDEST);
}

double siler_rate(siler hazard, double age)
{
    return (1.0 - survival(hazard, age, age + 1.0)) / years_lived(hazard, age, age + 1.0);
}

im_bins empty_bins(im_pool *pool, age_groups groups, bool open)
{
    const size_t closed = (size_t)ceil((groups.open - groups.start) / groups.width);
    const im_bins bins = {closed + open, im_pool_alloc(pool, closed + 1, sizeof(im_bin)), 0.0};
    cr_assert_not(pool->failed);
    for (size_t i = 0; i <= closed; i++) {
        const double lower = fmin(groups.start + (double)i * groups.width, groups.open);
        bins.bin[i] =
            (im_bin){lower, i < closed ? fmin(lower + groups.width, groups.open) : INFINITY, 0.0};
    }
    return bins;
}

void tally(const im_bins *bins, double at, double amount)
{
    for (size_t i = 0; i < bins->count; i++) {
        if (at >= bins->bin[i].lower && at < bins->bin[i].upper) {
            bins->bin[i].value += amount;
            return;
        }
    }
}

/* The size of a cohort at the first census, or at birth, up to a factor. */
static double relative_size(const population *people, int sex, double cohort)
{
    return exp(-0.005 * cohort) * (1.0 - 0.1 * sin(cohort / 4.0)) *
           (people->cohort_size ? people->cohort_size(cohort) : 1.0) *
           survival(people->mortality[sex], 0.0, cohort);
}

static double migrate_and_die(const population *people, const im_counts *counts, int sex,
                              double cohort, double alive)
{
    for (long i = 0; i < lround(im_counts_interval(counts) / STEP); i++) {
        const double age = cohort + ((double)i + 0.5) * STEP;
        const double moved = age > 0.0 ? alive * expm1(STEP * people->migration(age)) : 0.0;
        tally(&counts->migration[sex], age, moved);
        alive = (alive + moved) * survival(people->mortality[sex], age - STEP / 2, age + STEP / 2);
    }
    return alive;
}

static void count_sex(const population *people, const im_counts *counts, int sex, gsl_rng *random)
{
    const double interval = im_counts_interval(counts);
    double total = 0.0;
    for (int i = 0; i < OLDEST * STEPS_A_YEAR; i++) {
        total += relative_size(people, sex, (i + 0.5) * STEP);
    }
    for (long i = -lround((interval + 1.0) / STEP); i < (long)OLDEST * STEPS_A_YEAR; i++) {
        const double cohort = ((double)i + 0.5) * STEP;
        const double mean = people->persons / 2.0 * relative_size(people, sex, cohort) / total;
        const double start = people->seed ? gsl_ran_poisson(random, mean) : mean;
        const double chance = survival(people->mortality[sex], cohort, cohort + interval);
        const double end = people->migration ? migrate_and_die(people, counts, sex, cohort, start)
                           : people->seed    ? gsl_ran_binomial(random, chance, (unsigned)start)
                                             : start * chance;
        const double born =
            cohort < 0.0 ? start : start / survival(people->mortality[sex], 0, cohort);
        tally(&counts->births[sex], counts->date[IM_FIRST] - cohort, born);
        tally(&counts->population[IM_FIRST][sex], cohort, start);
        tally(&counts->population[IM_SECOND][sex], cohort + interval, end);
    }
}

im_counts count_population(const population *people, im_pool *pool)
{
    const age_groups years = {floor(people->date[IM_FIRST]), 1.0, ceil(people->date[IM_SECOND])};
    im_counts counts = {.date = {people->date[IM_FIRST], people->date[IM_SECOND]}};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, people->seed);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (int date = 0; date < IM_DATES; date++) {
            counts.population[date][sex] = empty_bins(pool, people->groups[date], true);
        }
        if (people->births) {
            counts.births[sex] = empty_bins(pool, years, false);
        }
        if (people->migration) {
            counts.migration[sex] = empty_bins(pool, (age_groups){0.0, 1.0, 90.0}, true);
        }
        count_sex(people, &counts, sex, random);
    }
    gsl_rng_free(random);
    return counts;
}

im_status try_fit(im_fit_input input, const char *settings, im_result *result, im_error *error)
{
    im_options *options = options_from(settings);
    im_prior prior;
    require_ok(im_prior_load(&prior, options->fit.prior, error), error);
    input.prior = &prior;
    const im_status status = im_fit_counts(&input, options, result, error);
    im_pool_free(&prior.pool);
    im_options_free(options);
    return status;
}

im_result *fit_input(im_fit_input input, const char *settings)
{
    im_error error = {0};
    im_result *result = im_result_create(NULL);
    cr_assert_not_null(result);
    require_ok(try_fit(input, settings, result, &error), &error);
    return result;
}

im_result *fit_counts(const im_counts *counts, const char *settings)
{
    return fit_input((im_fit_input){.counts = {1, counts}}, settings);
}

const double *entry_of(const im_result *result, const char *group, int sex, const char *name)
{
    const im_entry *entry =
        im_record_find(&result->record, "%s/%s/%s", group, im_sex_name(sex), name);
    cr_assert_not_null(entry, "no %s in %s", name, group);
    return entry->values;
}

const char *note_with(const im_result *result, im_note_kind kind, const char *words)
{
    const im_texts *notes = &result->notes.of_kind[kind];
    for (size_t i = 0; i < notes->count; i++) {
        if (strstr(notes->items[i], words) != NULL) {
            return notes->items[i];
        }
    }
    return NULL;
}
