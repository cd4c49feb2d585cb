#include "io/table/meaning/estimates.h"

#include "inverse/fit/observations/measures.h"
#include "io/table/choices.h"
#include "io/table/layout/dataset.h"

#include <math.h>

static bool applies(const im_evidence_table *table, uint32_t own, const char *region)
{
    return own == 0 || region == NULL ||
           im_aliases_match(im_names_get(&table->regions, own), region) > 0;
}

/* The first row from `row` on that is for the region; the number of rows if there is none. A run of
 * rows of one name is matched once. */
static size_t next_row(const im_evidence_table *table, size_t row, const char *region)
{
    while (row < table->count && !applies(table, table->row[row].region, region)) {
        const uint32_t other = table->row[row].region;
        while (row < table->count && table->row[row].region == other) {
            row++;
        }
    }
    return row;
}

bool im_estimates_cover(const im_evidence_table *table, const char *region)
{
    return next_row(table, 0, region) < table->count;
}

static im_choices list_regions(const im_evidence_table *table)
{
    im_choices names = {0};
    for (uint32_t region = 1; region <= table->regions.count; region++) {
        im_choices_add(&names, im_names_get(&table->regions, region));
    }
    return names;
}

static void append(im_outside_estimate estimate, im_census *census)
{
    im_evidence *evidence = &census->evidence;
    char *place = im_pool_text(&census->pool, estimate.place);
    estimate.place = place;
    estimate.measure = im_pool_text(&census->pool, estimate.measure);
    im_outside_estimate *rows =
        im_pool_extend(&census->pool, evidence->row, evidence->count, sizeof *rows);
    if (!census->pool.failed) {
        im_text_make_printable(place);
        rows[evidence->count++] = estimate;
        evidence->row = rows;
    }
}

static void describe(const im_evidence_table *table, const char *region, im_census *census)
{
    const size_t count = census->evidence.count;
    if (count > 0 && count < table->count) {
        im_notes_add(&census->notes, IM_REMARK,
                     "%s: %zu outside estimate%s for %s, and %zu for other regions", table->label,
                     count, count == 1 ? "" : "s", region, table->count - count);
    } else if (count > 0) {
        im_notes_add(&census->notes, IM_REMARK, "%s: %zu outside estimate%s", table->label, count,
                     count == 1 ? "" : "s");
    } else if (table->count == 0 || region == NULL) {
        im_notes_add(&census->notes, IM_WARNING, "%s: there are no rows of evidence", table->label);
    } else {
        im_notes_add(&census->notes, IM_WARNING, "%s: no row is for %s; the file has %s",
                     table->label, region, list_regions(table).text);
    }
}

static im_status take_rows(const im_evidence_table *table, const char *region, im_census *census,
                           im_error *error)
{
    if (region == NULL && table->regions.count > 1) {
        return im_fail(error, IM_BAD_INPUT,
                       "%s: there are %u regions, and the census names none; choose one with "
                       "--region: %s",
                       table->label, table->regions.count, list_regions(table).text);
    }
    im_texts_add(&census->sources, &census->pool, table->path);
    for (size_t row = next_row(table, 0, region); row < table->count;
         row = next_row(table, row + 1, region)) {
        if (census->evidence.count + 1 == IM_MOST_ESTIMATES) {
            return im_fail(error, IM_BAD_INPUT,
                           "%s: a census takes fewer than %d outside estimates",
                           table->row[row].estimate.place, IM_MOST_ESTIMATES);
        }
        append(table->row[row].estimate, census);
    }
    describe(table, region, census);
    return IM_OK;
}

static im_status take_child_mortality(double value, im_census *census, im_error *error)
{
    const im_count_series all = im_census_intervals(census);
    const im_outside_estimate estimate = {.place = "--child-mortality",
                                          .measure = "5q0",
                                          .sex = IM_BOTH_SEXES,
                                          .from = im_series_date(&all, 0),
                                          .to = im_series_date(&all, all.intervals),
                                          .value = value,
                                          .lower = NAN,
                                          .upper = NAN};
    append(estimate, census);
    return im_outside_estimate_check(&estimate, error);
}

im_status im_estimates_fill(const im_evidence_table *table, const char *region, im_census *census,
                            im_error *error)
{
    if (table->label == NULL && table->child_mortality == 0) {
        return IM_OK;
    }
    if (census->evidence.count > 0) {
        im_notes_add(&census->notes, IM_REMARK, "%s: its evidence is replaced by what is given now",
                     im_census_name(census));
    }
    census->evidence = (im_evidence){0};
    im_status status = table->label != NULL ? take_rows(table, region, census, error) : IM_OK;
    if (status == IM_OK && table->child_mortality > 0) {
        status = take_child_mortality(table->child_mortality, census, error);
    }
    return census->pool.failed || census->notes.pool.failed ? im_fail_memory(error) : status;
}
