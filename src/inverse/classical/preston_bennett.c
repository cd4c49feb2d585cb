/* In any closed population N(x) = N(0) l(x) exp(-integral of r up to x), with r the growth rate at
 * each age. So the mean age distribution, with its growth undone, is the life table's Lx. */
#include "inverse/classical/classical.h"

#include "demography/life_table.h"

#include <math.h>

enum { WIDTH = 5, YOUNGEST_OPEN = 45, OLDEST_OPEN = 85, GROUPS = OLDEST_OPEN / WIDTH + 1 };

/* Growth across the open group is a + b r(10+) + c ln(N(45+) / N(10+)), by open age from 45 to 85.
 * United Nations (1983), Manual X, table 185. */
static const double OPEN_GROWTH[][3] = {
    {0.229, 20.43, 0.258}, {0.205, 18.28, 0.235}, {0.179, 16.02, 0.207},
    {0.15, 13.66, 0.176},  {0.119, 11.22, 0.141}, {0.086, 8.77, 0.102},
    {0.053, 6.4, 0.063},   {0.025, 4.3, 0.029},   {0.006, 2.68, 0.006},
};

double im_common_open_age(const im_counts *counts, int sex)
{
    double open_age = INFINITY;
    for (int date = 0; date < IM_DATES; date++) {
        const im_bins *people = &counts->population[date][sex];
        const im_bin *last = &people->bin[people->count - 1];
        open_age = fmin(open_age, isinf(last->upper) ? last->lower : 0.0);
    }
    return WIDTH * floor(open_age / WIDTH);
}

typedef struct {
    double mean, growth;
} group;

static group group_between(const im_counts *counts, int sex, double lower, double upper)
{
    const double first = im_bins_prorated(&counts->population[IM_FIRST][sex], lower, upper);
    const double second = im_bins_prorated(&counts->population[IM_SECOND][sex], lower, upper);
    return (group){(first + second) / 2.0, log(second / first) / im_counts_interval(counts)};
}

static double growth_across_open(const im_counts *counts, int sex, size_t open)
{
    const double *coefficient = OPEN_GROWTH[open - YOUNGEST_OPEN / WIDTH];
    const group from_ten = group_between(counts, sex, 10.0, INFINITY);
    const group from_45 = group_between(counts, sex, 45.0, INFINITY);
    return coefficient[0] + coefficient[1] * from_ten.growth +
           coefficient[2] * log(from_45.mean / from_ten.mean);
}

/* Lx, up to a factor, in the groups from age 5 to the open one. */
static im_status stationary_population(const im_counts *counts, int sex, size_t open, double *years,
                                       im_error *error)
{
    double growth_below = 0.0;
    for (size_t i = 1; i <= open; i++) {
        const double lower = (double)(WIDTH * i);
        const group people = group_between(counts, sex, lower, i < open ? lower + WIDTH : INFINITY);
        const double within =
            i < open ? WIDTH * people.growth / 2.0 : growth_across_open(counts, sex, open);
        years[i] = people.mean * exp(growth_below + within);
        growth_below += WIDTH * people.growth;
        if (!(years[i] > 0.0 && isfinite(years[i]))) {
            return im_fail(error, IM_BAD_INPUT,
                           "Preston-Bennett needs %ss in every five-year group from age 5, in both "
                           "censuses, but the group from %g has none",
                           im_sex_name(sex), lower);
        }
    }
    return IM_OK;
}

/* Rows from age 10. l(x) is the mean of the Lx on its two sides, so the last closed group joins the
 * open one. Where l(x) rises, the rates are left unknown; ex does not need them. */
static size_t tabulate(const double *years, size_t open, im_life_table *table)
{
    double *const *column = table->column;
    const double scale = IM_RADIX * 2.0 * WIDTH / (years[1] + years[2]);
    double remaining = scale * years[open];
    size_t rising = 0;
    for (size_t row = table->rows; row-- > 0;) {
        const size_t i = row + 2;
        const bool is_open = row + 1 == table->rows;
        const double alive = scale * (years[i - 1] + years[i]) / (2.0 * WIDTH);
        const double next = is_open ? 0.0 : column[IM_LX][row + 1];
        const double lived = scale * years[i] + (is_open ? remaining : 0.0);
        remaining += scale * years[i];
        column[IM_AGE][row] = (double)(WIDTH * i);
        column[IM_LX][row] = alive;
        column[IM_PERSON_YEARS][row] = lived;
        column[IM_TX][row] = remaining;
        column[IM_EX][row] = remaining / alive;
        rising += next > alive;
        if (next <= alive) {
            const double ax = (lived - WIDTH * next) / (alive - next);
            column[IM_DX][row] = alive - next;
            column[IM_QX][row] = 1.0 - next / alive;
            column[IM_MX][row] = (alive - next) / lived;
            column[IM_AX][row] = ax >= 0.0 && (ax <= WIDTH || is_open) ? ax : NAN;
        }
    }
    return rising;
}

static im_status require_narrow_groups(const im_counts *counts, int sex, double open_age,
                                       im_error *error)
{
    for (int date = 0; date < IM_DATES; date++) {
        const im_bins *people = &counts->population[date][sex];
        for (const im_bin *bin = people->bin; bin < people->bin + people->count; bin++) {
            if (bin->lower < open_age && bin->upper - bin->lower > WIDTH) {
                return im_fail(
                    error, IM_BAD_INPUT,
                    "Preston-Bennett needs groups of five years or less, but there is one "
                    "from %g to %g; use --method fit",
                    bin->lower, bin->upper);
            }
        }
    }
    return IM_OK;
}

static im_status estimate_sex(const im_counts *counts, int sex, im_result *result, im_error *error)
{
    const size_t open = (size_t)fmin(OLDEST_OPEN, im_common_open_age(counts, sex)) / WIDTH;
    if (open < YOUNGEST_OPEN / WIDTH) {
        return im_fail(error, IM_BAD_INPUT,
                       "Preston-Bennett needs an open age group, from %d or above, "
                       "in both %s censuses",
                       YOUNGEST_OPEN, im_sex_name(sex));
    }
    double years[GROUPS] = {0};
    im_life_table table;
    im_status status = require_narrow_groups(counts, sex, (double)(WIDTH * open), error);
    if (status == IM_OK) {
        status = stationary_population(counts, sex, open, years, error);
    }
    if (status == IM_OK) {
        status = im_life_table_init(&table, &result->record.pool, 0.0, open - 2, IM_EX, error);
    }
    if (status != IM_OK) {
        return status;
    }
    if (tabulate(years, open, &table) > 0) {
        im_notes_add(&result->notes, IM_WARNING,
                     "Preston-Bennett's %s survivors rise with age in places, from immigration or "
                     "miscounts; the rates there are left empty",
                     im_sex_name(sex));
    }
    double hazard[GROUPS];
    for (size_t row = 0; row < GROUPS; row++) {
        hazard[row] = row < table.rows ? table.column[IM_MX][row] : NAN;
    }
    im_result_add_hazard(result, sex, OLDEST_OPEN / WIDTH - 2, hazard, NULL, NULL);
    im_result_add_life_table(result, "life_table", sex, &table);
    return IM_OK;
}

im_status im_preston_bennett(const im_counts *counts, const im_options *options, im_result *result,
                             im_error *error)
{
    (void)options;
    im_record_axis(&result->record, 10.0, WIDTH, OLDEST_OPEN / WIDTH - 2, "years", "age");
    im_notes_add(&result->notes, IM_REMARK,
                 "Preston-Bennett starts at age 10, and counts net migration as mortality");
    im_status status = IM_OK;
    for (int sex = 0; sex < IM_SEXES && status == IM_OK; sex++) {
        if (im_counts_have(counts, sex)) {
            status = estimate_sex(counts, sex, result, error);
        }
    }
    return status;
}
