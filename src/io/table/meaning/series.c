#include "io/table/meaning/series.h"

#include "io/table/choices.h"
#include "io/table/meaning/population.h"

#include <math.h>

static bool counts_by_age(const im_query *query, im_span span, int sex)
{
    const int label = im_span_sex_label(query, span, sex);
    for (const im_observation *item = span.item; item < span.item + span.count; item++) {
        if (item->sex == label && item->age.kind >= IM_AGE_BOUND && item->age.kind <= IM_AGE_REST &&
            (!isnan(item->value) || item->garbled)) {
            return true;
        }
    }
    return false;
}

/* `sex` may be IM_BOTH_SEXES, for each of the two. */
static bool has_sex(const im_query *query, const im_census_date *date, int sex)
{
    return (sex == IM_FEMALE || counts_by_age(query, date->span, IM_MALE)) &&
           (sex == IM_MALE || counts_by_age(query, date->span, IM_FEMALE));
}

static size_t count_dates(const im_query *query, const im_census_dates *dates, int sex)
{
    size_t count = 0;
    for (size_t i = 0; i < dates->count; i++) {
        count += has_sex(query, &dates->date[i], sex);
    }
    return count > 1 ? count : 0;
}

/* The sex, or both, that keeps the most counts; IM_UNSET if no two censuses share one. */
static int choose_sex(const im_query *query, const im_census_dates *dates)
{
    const size_t males = count_dates(query, dates, IM_MALE);
    const size_t females = count_dates(query, dates, IM_FEMALE);
    const size_t both = 2 * count_dates(query, dates, IM_BOTH_SEXES);
    if (males + females == 0) {
        return IM_UNSET;
    }
    return both >= males && both >= females ? IM_BOTH_SEXES : males > females ? IM_MALE : IM_FEMALE;
}

/* Into the query's scratch pool. */
static im_census_dates keep_dates(const im_query *query, const im_census_dates *dates, int sex)
{
    im_census_dates kept = {0, im_pool_alloc(query->scratch, dates->count, sizeof *dates->date)};
    im_choices dropped = {0};
    size_t with_other = 0;
    for (size_t i = 0; kept.date != NULL && i < dates->count; i++) {
        if (has_sex(query, &dates->date[i], sex)) {
            kept.date[kept.count++] = dates->date[i];
        } else {
            im_choices_add(&dropped, im_period_format(&dates->date[i].period).text);
        }
        with_other += sex != IM_BOTH_SEXES && has_sex(query, &dates->date[i], !sex);
    }
    if (dropped.count > 0) {
        im_notes_add(
            query->notes, IM_WARNING, "the series leaves out %s, which %s not count %s%s by age",
            dropped.text, dropped.count == 1 ? "does" : "do",
            sex == IM_BOTH_SEXES ? "each sex" : im_sex_name(sex), sex == IM_BOTH_SEXES ? "" : "s");
    }
    if (with_other > 0) {
        im_notes_add(query->notes, IM_WARNING,
                     "%ss are left out: they are counted in only %zu of the %zu censuses",
                     im_sex_name(!sex), with_other, dates->count);
    }
    return kept;
}

static void note_territories(const im_query *query, const im_census_dates *dates)
{
    im_choices changes = {0};
    for (size_t i = 1; i + 1 < dates->count; i++) {
        const im_span span = dates->date[i].span;
        if (span.item->period.territory != span.item[span.count - 1].period.territory) {
            im_choices_add(&changes, im_period_format(&dates->date[i].period).text);
        }
    }
    if (changes.count > 0) {
        im_notes_add(query->notes, IM_REMARK,
                     "the territory changes in %s; each interval takes the count on its own side",
                     changes.text);
    }
}

static im_status take_intervals(const im_query *query, const im_census_dates *dates, int left_out,
                                im_census *census)
{
    im_counts *intervals = im_pool_alloc(&census->pool, dates->count - 1, sizeof *intervals);
    if (intervals == NULL) {
        return im_fail_memory(query->error);
    }
    im_notes heard = {0};
    im_status status = IM_OK;
    for (size_t k = 0; status == IM_OK && k + 1 < dates->count; k++) {
        im_pool scratch = {0};
        const im_query of_pair = {query->dataset, query->region, &scratch, &heard, query->error};
        intervals[k].region = census->counts.region;
        status =
            im_population_take(&of_pair, &dates->date[k], left_out, &census->pool, &intervals[k]);
        query->scratch->failed |= scratch.failed;
        im_pool_free(&scratch);
    }
    im_notes_condense(query->notes, &heard);
    im_pool_free(&heard.pool);
    census->series.intervals = dates->count - 1;
    im_census_set_intervals(census, intervals);
    return status;
}

im_status im_series_fill(const im_query *query, const im_census_dates *dates, im_census *census)
{
    const int sex = choose_sex(query, dates);
    if (sex == IM_UNSET) { /* some pair is refused, with the cause */
        return take_intervals(query, dates, IM_UNSET, census);
    }
    const im_census_dates kept = keep_dates(query, dates, sex);
    if (kept.date == NULL) {
        return im_fail_memory(query->error);
    }
    note_territories(query, &kept);
    return take_intervals(query, &kept, sex == IM_BOTH_SEXES ? IM_UNSET : !sex, census);
}
