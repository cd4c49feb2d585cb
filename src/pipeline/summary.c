#include "pipeline/summary.h"

#include "demography/life_table.h"
#include "demography/loaded.h"

#include <math.h>

static im_life_table table_in(im_record *record, const char *group, int sex)
{
    im_life_table table = {0};
    for (im_column c = IM_AGE; c < IM_COLUMNS; c++) {
        const im_entry *entry =
            im_record_find(record, "%s/%s/%s", group, im_sex_name(sex), im_column_name(c));
        if (entry != NULL) {
            table.rows = entry->layout.shape[0];
            table.column[c] =
                im_pool_copy(&record->pool, entry->values, table.rows, sizeof(double));
        }
    }
    return record->pool.failed ? (im_life_table){0} : table;
}

void im_summarise_tables(im_result *result, const char *group, const char *prefix)
{
    static const struct {
        const char *name;
        double from, to;
    } FIGURES[] = {{"e0", 0, INFINITY}, {"e65", 65, INFINITY}, {"5q0", 0, 5}, {"45q15", 15, 60}};
    im_record *record = &result->record;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_life_table table = table_in(record, group, sex);
        for (size_t i = 0; table.rows > 0 && i < sizeof FIGURES / sizeof *FIGURES; i++) {
            const double from = FIGURES[i].from;
            const bool is_expectancy = isinf(FIGURES[i].to);
            const double expectancy[] = {im_life_table_at(&table, IM_EX, from),
                                         im_life_table_at(&table, IM_EX_LOWER, from),
                                         im_life_table_at(&table, IM_EX_UPPER, from)};
            const double dying = im_life_table_probability(&table, from, FIGURES[i].to);
            const double probability[] = {dying >= 0.0 ? dying : NAN, NAN, NAN};
            if (im_record_find(record, "%s/%s/%s", prefix, im_sex_name(sex), FIGURES[i].name) ==
                NULL) {
                im_record_array(record, is_expectancy ? expectancy : probability,
                                im_vector(3, NULL, is_expectancy ? "years" : "1"), "%s/%s/%s",
                                prefix, im_sex_name(sex), FIGURES[i].name);
            }
        }
    }
}

/* Deaths over person-years, taken as the interval times the mean of the two censuses. The table is
 * closed where the coarsest of the three is. */
static im_life_table registered_rates(const im_counts *counts, int sex, im_pool *pool)
{
    const im_bins *deaths = &counts->deaths[sex];
    const im_bins *first = &counts->population[IM_FIRST][sex];
    const im_bins *second = &counts->population[IM_SECOND][sex];
    const double open_age = fmin(im_bins_closed_end(deaths),
                                 fmin(im_bins_closed_end(first), im_bins_closed_end(second)));
    im_life_table table = {.column = {[IM_AGE] = im_pool_doubles(pool, deaths->count),
                                      [IM_MX] = im_pool_doubles(pool, deaths->count)}};
    for (size_t i = 0; !pool->failed && i < deaths->count; i++) {
        const double lower = deaths->bin[i].lower;
        const bool is_last = i + 1 == deaths->count || deaths->bin[i].upper > open_age;
        const double upper = is_last && isinf(deaths->bin[deaths->count - 1].upper)
                                 ? INFINITY
                                 : deaths->bin[i].upper;
        const double people =
            (im_bins_prorated(first, lower, upper) + im_bins_prorated(second, lower, upper)) / 2.0;
        const double rate =
            im_bins_prorated(deaths, lower, upper) / (people * im_counts_interval(counts));
        if (isfinite(rate)) {
            table.column[IM_AGE][table.rows] = lower;
            table.column[IM_MX][table.rows++] = rate;
        }
        if (is_last || (table.rows > 0 && !isfinite(rate))) {
            break;
        }
    }
    return table;
}

im_status im_add_comparison(const im_census *census, im_result *result, im_error *error)
{
    im_pool *pool = &result->record.pool;
    const bool from_table =
        census->comparison[IM_MALE].rows + census->comparison[IM_FEMALE].rows > 0;
    bool any = false;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const bool from_deaths =
            !from_table && census->kind == IM_COUNTS && im_counts_have(&census->counts, sex);
        const im_life_table given =
            from_deaths ? registered_rates(&census->counts, sex, pool) : census->comparison[sex];
        if (given.rows == 0) {
            continue;
        }
        im_life_table table;
        const im_status status =
            im_life_table_from_columns(&given, sex, pool, &table, &result->notes, error);
        if (status != IM_OK) {
            im_error_locate(error, "%s",
                            from_table ? "the table to compare with" : "the registered deaths");
            return status;
        }
        im_result_add_life_table(result, "comparison", sex, &table);
        any = true;
    }
    if (any) {
        im_record_text(&result->record, from_table ? "comparison" : "registered",
                       "comparison@label");
        im_summarise_tables(result, "comparison", "summary/comparison");
    }
    return IM_OK;
}

void im_add_error_from_truth(const im_truth *truth, im_result *result)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_entry *estimate = im_record_find(&result->record, "mu/%s", im_sex_name(sex));
        if (truth->hazard[sex] == NULL || estimate == NULL) {
            continue;
        }
        const size_t last = (size_t)(0.901 * (double)(truth->grid.ages - 1));
        double worst = 0.0;
        double squares = 0.0;
        size_t count = 0;
        for (size_t i = 0; i < im_layout_length(&estimate->layout); i++) { /* patch after patch */
            const double relative = estimate->values[i] / truth->hazard[sex][i] - 1.0;
            if (i % truth->grid.ages <= last && isfinite(relative)) {
                worst = fmax(worst, fabs(relative));
                squares += relative * relative;
                count++;
            }
        }
        const double figures[] = {worst, sqrt(squares / (double)count),
                                  im_grid_age(truth->grid, last)};
        const char *const names[] = {"worst_error", "rms_error", "error_up_to_age"};
        for (size_t k = 0; count > 0 && k < 3; k++) {
            im_record_number(&result->record, figures[k], k < 2 ? "1" : "years",
                             "diagnostics/%s/%s", im_sex_name(sex), names[k]);
        }
    }
}
