#include "study/batch_rows.h"
#include "study/packing.h"
#include "support/support.h"

#include <stdlib.h>

/* As a batch does: keeps part of a result, packs it, and enters what is unpacked. */
static void enter(im_batch_rows *rows, im_record *result, const double *date, size_t intervals)
{
    im_error error;
    im_record kept = {0};
    im_record outcome = {0};
    size_t size = 0;
    im_batch_keep(result, &kept);
    void *bytes = im_pack(&kept, &size);
    require_ok(im_unpack(bytes, size, &outcome, &error), &error);
    im_batch_rows_enter(rows, &outcome, date, intervals);
    free(bytes);
    im_pool_free(&outcome.pool);
    im_pool_free(&kept.pool);
    im_pool_free(&result->pool);
}

static double value_at(const im_record *record, const char *path, size_t row, size_t column)
{
    const im_entry *entry = im_record_find(record, "%s", path);
    cr_assert_not_null(entry, "%s", path);
    return entry->values[row * im_layout_length(&entry->layout) / entry->layout.shape[0] + column];
}

Test(batch_rows, a_series_fills_a_row_for_each_interval)
{
    im_record batch = {0};
    im_batch_rows *rows = im_batch_rows_reserve(3, false, &batch);
    enter(rows, &(im_record){0}, (const double[]){1950, 1960}, 1); /* a task that failed */

    im_record series = {0};
    const double counting[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    const im_layout table = im_matrix(2, NULL, 2, NULL, NULL);
    const im_layout triples = im_matrix(2, NULL, 3, NULL, NULL);
    im_record_array(&series, (const double[]){0, 5, 0, 5}, table, "life_table/male/age");
    im_record_array(&series, counting, table, "life_table/male/ex");
    im_record_array(&series, counting, triples, "summary/without_cohorts/male/e0");
    im_record_array(&series, counting, triples, "net_migration/male_rate");
    im_record_array(&series, counting, im_matrix(3, NULL, 3, NULL, NULL), "coverage");
    enter(rows, &series, (const double[]){1990, 2000, 2010}, 2);

    cr_expect(value_at(&batch, "from", 2, 0) == 2000 && value_at(&batch, "to", 0, 0) == 1960);
    cr_expect_eq(value_at(&batch, "life_table/male/ex", 1, 5), 2);
    cr_expect_eq(value_at(&batch, "life_table/male/ex", 2, 0), 3);
    cr_expect_eq(value_at(&batch, "summary/without_cohorts/male/e0", 2, 2), 6);
    cr_expect_eq(value_at(&batch, "net_migration/male_rate", 1, 0), 1);
    cr_expect_eq(value_at(&batch, "coverage", 1, 0), 4, "the later census of the interval");
    cr_expect(isnan(value_at(&batch, "coverage", 0, 0)));
    cr_expect_null(im_record_find(&batch, "net_migration/female"));
    im_pool_free(&batch.pool);
}
