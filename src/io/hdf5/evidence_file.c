#include "io/hdf5/evidence_file.h"

#include "core/options/spec.h"
#include "inverse/fit/observations/measures.h"

#include <math.h>

enum { MEASURE, SEX, PLACE, TEXTS };
enum { FROM, TO, VALUE, LOWER, UPPER, NUMBERS };
static const char *const TEXT_PATHS[TEXTS] = {"evidence/measure", "evidence/sex", "evidence/place"};
static const char *const NUMBER_PATHS[NUMBERS] = {"evidence/from", "evidence/to", "evidence/value",
                                                  "evidence/lower", "evidence/upper"};

static void check_row(im_h5_reader *reader, const im_outside_estimate *row, size_t i)
{
    im_error cause;
    if (row->sex == IM_UNSET) {
        im_h5_fail(reader, TEXT_PATHS[SEX], "[%zu] must be male, female or both", i);
    } else if (!(row->from >= 0.0 && row->to >= row->from && row->to <= 1e4)) {
        im_h5_fail(reader, NUMBER_PATHS[TO], "[%zu] is %g, which cannot end a period from %g", i,
                   row->to, row->from);
    } else if (!isfinite(row->value)) {
        im_h5_fail(reader, NUMBER_PATHS[VALUE], "[%zu] is not a number", i);
    } else if (!(isfinite(row->lower) && isfinite(row->upper)) &&
               !(isnan(row->lower) && isnan(row->upper))) {
        im_h5_fail(reader, NUMBER_PATHS[isfinite(row->lower) ? UPPER : LOWER],
                   "[%zu] must be a number, unless both ends of the interval are NaN", i);
    } else if (im_outside_estimate_check(row, &cause) != IM_OK) {
        im_h5_fail(reader, "evidence", "[%zu], from %s", i, cause.message);
    }
}

void im_evidence_file_read(im_h5_reader *reader, im_evidence *evidence)
{
    if (!im_h5_has(reader, "evidence")) {
        return;
    }
    im_texts texts[TEXTS];
    for (int t = 0; t < TEXTS; t++) {
        texts[t] = im_h5_texts(reader, TEXT_PATHS[t]);
        if (texts[t].count != texts[MEASURE].count || texts[t].count > IM_MOST_ESTIMATES) {
            im_h5_fail(reader, TEXT_PATHS[t], "must have one text for each measure, and at most %d",
                       IM_MOST_ESTIMATES);
        }
    }
    const size_t count = texts[MEASURE].count;
    const double *numbers[NUMBERS];
    for (int n = 0; n < NUMBERS; n++) {
        numbers[n] = im_h5_numbers(reader, NUMBER_PATHS[n], im_vector(count, NULL, NULL));
    }
    im_outside_estimate *rows = im_pool_alloc(reader->pool, count, sizeof *rows);
    for (size_t i = 0; i < count && im_h5_ok(reader); i++) {
        rows[i] =
            (im_outside_estimate){.place = texts[PLACE].items[i],
                                  .measure = texts[MEASURE].items[i],
                                  .sex = im_find_choice("male|female|both", texts[SEX].items[i]),
                                  .from = numbers[FROM][i],
                                  .to = numbers[TO][i],
                                  .value = numbers[VALUE][i],
                                  .lower = numbers[LOWER][i],
                                  .upper = numbers[UPPER][i]};
        check_row(reader, &rows[i], i);
    }
    *evidence = im_h5_ok(reader) ? (im_evidence){count, rows} : (im_evidence){0};
}

void im_evidence_record(const im_evidence *evidence, im_record *record)
{
    if (evidence->count == 0) {
        return;
    }
    im_texts texts[TEXTS] = {{0}};
    double *numbers[NUMBERS];
    for (int n = 0; n < NUMBERS; n++) {
        numbers[n] =
            im_record_reserve(record, im_vector(evidence->count, NULL, n <= TO ? "years" : "1"),
                              "%s", NUMBER_PATHS[n]);
    }
    for (size_t i = 0; i < evidence->count && !record->pool.failed; i++) {
        const im_outside_estimate *row = &evidence->row[i];
        im_texts_add(&texts[MEASURE], &record->pool, row->measure);
        im_texts_add(&texts[SEX], &record->pool,
                     row->sex == IM_BOTH_SEXES ? "both" : im_sex_name(row->sex));
        im_texts_add(&texts[PLACE], &record->pool, row->place);
        numbers[FROM][i] = row->from;
        numbers[TO][i] = row->to;
        numbers[VALUE][i] = row->value;
        numbers[LOWER][i] = row->lower;
        numbers[UPPER][i] = row->upper;
    }
    for (int t = 0; t < TEXTS; t++) {
        im_record_texts(record, &texts[t], "%s", TEXT_PATHS[t]);
    }
}
