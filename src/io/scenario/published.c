/* Published rates are means over age groups. The smooth rate with the same means is the slope of a
 * monotone curve through their cumulative sums. */
#include "io/scenario/published.h"

#include "demography/loaded.h"
#include "io/scenario/lookup.h"
#include "io/table/tables.h"

#include <math.h>
#include <string.h>

/* The open group is spread over this many years by a logistic hazard with this slope. */
enum { TAIL_YEARS = 60 };
static const double TAIL_SLOPE = 0.11;

/* The rise of L in each year of the open group; returns the expectancy that goes with it. */
static double logistic_tail(double logit, double *rise)
{
    double expectancy = 0.0;
    for (int year = TAIL_YEARS - 1; year >= 0; year--) {
        rise[year] = 1.2 / (1.0 + exp(-logit - TAIL_SLOPE * year));
        expectancy = -expm1(-rise[year]) / rise[year] + exp(-rise[year]) * expectancy;
    }
    return expectancy;
}

static void tail_with_expectancy(double expectancy, double *rise)
{
    double low = -20.0;
    double high = 20.0;
    for (int halving = 0; halving < 50; halving++) {
        const double middle = (low + high) / 2.0;
        *(logistic_tail(middle, rise) > expectancy ? &low : &high) = middle;
    }
}

/* Within the first year, the excess over the next group's hazard decays at this rate. */
enum { INFANT_KNOTS = 8 };
static const double INFANT_DECAY = 4.0;

static double rise_across(const im_life_table *table, size_t row)
{
    return -log1p(-fmin(table->column[IM_QX][row], 0.9999));
}

/* Appends knots inside the first year, and returns how many. */
static size_t shape_infancy(const im_life_table *table, double *age, double *cumulative)
{
    const double *start = table->column[IM_AGE];
    if (table->rows < 3 || start[0] != 0.0 || start[1] != 1.0) {
        return 0;
    }
    const double whole = rise_across(table, 0);
    const double steady = fmin(whole, rise_across(table, 1) / (start[2] - 1.0));
    for (size_t i = 1; i < INFANT_KNOTS; i++) {
        age[i] = (double)i / INFANT_KNOTS;
        cumulative[i] = steady * age[i] +
                        (whole - steady) * expm1(-INFANT_DECAY * age[i]) / expm1(-INFANT_DECAY);
    }
    return INFANT_KNOTS - 1;
}

static void define_hazard(im_scenario *scenario, const char *name, const im_life_table *table)
{
    const size_t open = table->rows - 1;
    double *age = im_pool_doubles(&scenario->pool, table->rows + TAIL_YEARS + INFANT_KNOTS);
    double *cumulative = im_pool_doubles(&scenario->pool, table->rows + TAIL_YEARS + INFANT_KNOTS);
    if (!im_scenario_ok(scenario)) {
        return;
    }
    double tail[TAIL_YEARS];
    tail_with_expectancy(table->column[IM_EX][open], tail);
    age[0] = table->column[IM_AGE][0];
    size_t count = 1 + shape_infancy(table, age, cumulative);
    double reached = 0.0;
    for (size_t row = 0; row < open + TAIL_YEARS; row++, count++) {
        reached += row < open ? rise_across(table, row) : tail[row - open];
        age[count] = row < open ? table->column[IM_AGE][row + 1] : age[count - 1] + 1.0;
        cumulative[count] = reached;
    }
    im_lookup_define_slope(scenario, name, age, cumulative, count, false);
}

static const char *file_of(im_scenario *scenario, const char *key)
{
    const im_ini_entry *entry = im_ini_find(&scenario->ini, "data", key);
    return entry != NULL ? im_scenario_file(scenario, entry->value, strlen(entry->value)) : NULL;
}

static void read_life_table(im_scenario *scenario, int sex, im_reading_options options)
{
    static const char *const NAMES[IM_SEXES] = {"life_table_male", "life_table_female"};
    const bool is_own = im_ini_find(&scenario->ini, "data", NAMES[sex]) != NULL;
    const char *key = is_own ? NAMES[sex] : "life_table";
    const char *path = file_of(scenario, key);
    if (path == NULL || !im_scenario_ok(scenario)) {
        return;
    }
    options.sex = sex;
    im_notes *notes = &scenario->census->notes;
    im_life_table given[IM_SEXES] = {{0}};
    im_life_table table = {0};
    im_error cause;
    if (im_tables_read_life_table(path, &options, &scenario->pool, given, notes, &cause) != IM_OK ||
        im_life_table_from_columns(&given[sex], sex, &scenario->pool, &table, notes, &cause) !=
            IM_OK) {
        im_scenario_fail(scenario, "data", key, "%s", cause.message);
    } else {
        define_hazard(scenario, NAMES[sex], &table);
    }
}

static void read_fertility(im_scenario *scenario, const im_reading_options *options)
{
    const char *path = file_of(scenario, "fertility");
    im_bins rates = {0};
    im_error cause;
    if (path == NULL || !im_scenario_ok(scenario)) {
        return;
    }
    if (im_tables_read_fertility(path, options, &scenario->pool, &rates, &scenario->census->notes,
                                 &cause) != IM_OK) {
        im_scenario_fail(scenario, "data", "fertility", "%s", cause.message);
        return;
    }
    /* An empty year on each side brings the rate down to zero. */
    const size_t count = rates.count + 3;
    double *age = im_pool_doubles(&scenario->pool, count);
    double *cumulative = im_pool_doubles(&scenario->pool, count);
    if (!im_scenario_ok(scenario) || rates.count == 0) {
        return;
    }
    age[0] = rates.bin[0].lower - 1.0;
    age[1] = rates.bin[0].lower;
    for (size_t i = 0; i < rates.count; i++) {
        const im_bin *bin = &rates.bin[i];
        age[i + 2] = bin->upper;
        cumulative[i + 2] = cumulative[i + 1] + bin->value * (bin->upper - bin->lower);
    }
    age[count - 1] = age[count - 2] + 1.0;
    cumulative[count - 1] = cumulative[count - 2];
    im_lookup_define_slope(scenario, "fertility", age, cumulative, count, true);
}

void im_published_read(im_scenario *scenario)
{
    static const char *const FILES = "life_table|life_table_male|life_table_female|fertility";
    im_options options = im_options_default();
    for (size_t i = 0; i < scenario->ini.count; i++) {
        const im_ini_entry *entry = &scenario->ini.entries[i];
        if (strcmp(entry->section, "data") == 0 && im_find_choice(FILES, entry->key) == IM_UNSET) {
            im_scenario_take_option(scenario, entry, "reading", &options);
        }
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        read_life_table(scenario, sex, options.reading);
    }
    read_fertility(scenario, &options.reading);
    im_pool_free(&options.pool);
}
