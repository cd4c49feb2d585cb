#include "io/hdf5/counts_file.h"

#include <math.h>
#include <stdio.h>

enum { MOST_BINS = 100000, LONGEST_NAME = 64 };

typedef enum { FIRST, SECOND, BIRTHS, MIGRATION, DEATHS, TABLES } table;
static const char *const GROUPS[TABLES] = {"first", "second", "births", "migration", "deaths"};

static const char *part_of(char *name, table which, int sex, const char *part)
{
    snprintf(name, LONGEST_NAME, "%s/%s%s", GROUPS[which], im_sex_name(sex), part);
    return name;
}

static void check_bin(im_h5_reader *reader, table which, int sex, const im_bins *bins, size_t i)
{
    char name[LONGEST_NAME];
    const im_bin *bin = &bins->bin[i];
    const bool may_be_open = which != BIRTHS && i + 1 == bins->count;
    if (!(bin->lower >= 0.0 && bin->lower < 1e4)) {
        im_h5_fail(reader, part_of(name, which, sex, "/lower"),
                   "[%zu] is %g, which is no age or date", i, bin->lower);
    } else if (!(bin->upper > bin->lower) ||
               (bin->upper > 1e4 && !(may_be_open && isinf(bin->upper)))) {
        im_h5_fail(reader, part_of(name, which, sex, "/upper"),
                   "[%zu] is %g, which cannot end a group from %g", i, bin->upper, bin->lower);
    } else if (i > 0 && (bin->lower < bin[-1].upper - 1e-9 ||
                         (which <= SECOND && bin->lower > bin[-1].upper + 1e-9))) {
        im_h5_fail(reader, part_of(name, which, sex, "/lower"),
                   "[%zu] is %g, but the group before ends at %g", i, bin->lower, bin[-1].upper);
    } else if (!isfinite(bin->value) || (bin->value < 0.0 && which != MIGRATION)) {
        im_h5_fail(reader, part_of(name, which, sex, "/count"), "the value at [%zu] is %s (%g)", i,
                   bin->value < 0.0 ? "negative" : "not a number", bin->value);
    }
}

static im_bins read_bins(im_h5_reader *reader, table which, int sex)
{
    char name[LONGEST_NAME];
    if (!im_h5_has(reader, part_of(name, which, sex, ""))) {
        return (im_bins){0};
    }
    const im_layout found = im_h5_shape(reader, part_of(name, which, sex, "/lower"));
    const im_layout layout = im_vector(im_layout_length(&found), NULL, NULL);
    if (layout.shape[0] > MOST_BINS) {
        im_h5_fail(reader, name, "has more than the limit of %d groups", MOST_BINS);
    }
    const double *lower = im_h5_numbers(reader, name, layout);
    const double *upper = im_h5_numbers(reader, part_of(name, which, sex, "/upper"), layout);
    const double *count = im_h5_numbers(reader, part_of(name, which, sex, "/count"), layout);
    im_bins bins = {.count = layout.shape[0]};
    if (im_h5_has(reader, part_of(name, which, sex, "@unknown"))) {
        bins.unknown = im_h5_number(reader, name);
        if (!isfinite(bins.unknown) || (bins.unknown < 0.0 && which != MIGRATION)) {
            im_h5_fail(reader, name, "%g is no count", bins.unknown);
        }
    }
    bins.bin = im_h5_ok(reader) ? im_pool_alloc(reader->pool, bins.count, sizeof(im_bin)) : NULL;
    for (size_t i = 0; bins.bin != NULL && i < bins.count; i++) {
        bins.bin[i] = (im_bin){lower[i], upper[i], count[i]};
        check_bin(reader, which, sex, &bins, i);
    }
    return im_h5_ok(reader) ? bins : (im_bins){0};
}

void im_counts_read(im_h5_reader *reader, im_counts *counts)
{
    const double *date = im_h5_numbers(reader, "date", im_vector(IM_DATES, NULL, NULL));
    if (date == NULL) {
        return;
    }
    if (!(date[0] >= 0.0 && date[1] > date[0] && date[1] < 1e4)) {
        im_h5_fail(reader, "date", "must be two rising years, not %g and %g", date[0], date[1]);
    }
    *counts = (im_counts){.date = {date[0], date[1]}};
    counts->region = im_h5_has(reader, "@region") ? im_h5_text(reader, "@region") : NULL;
    counts->resolution =
        im_h5_has(reader, "@resolution") ? im_h5_number(reader, "@resolution") : 0.0;
    counts->territory_changed = im_h5_has(reader, "@territory_changed") &&
                                im_h5_number(reader, "@territory_changed") != 0.0;
    if (!(counts->resolution >= 0.0 && isfinite(counts->resolution))) {
        im_h5_fail(reader, "@resolution", "must be a number of persons");
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        char name[LONGEST_NAME];
        const im_bins first = counts->population[IM_FIRST][sex] = read_bins(reader, FIRST, sex);
        const im_bins second = counts->population[IM_SECOND][sex] = read_bins(reader, SECOND, sex);
        if ((first.count == 0) != (second.count == 0)) {
            im_h5_fail(reader, part_of(name, first.count == 0 ? FIRST : SECOND, sex, ""),
                       "missing");
        }
        counts->births[sex] = read_bins(reader, BIRTHS, sex);
        counts->migration[sex] = read_bins(reader, MIGRATION, sex);
        counts->deaths[sex] = read_bins(reader, DEATHS, sex);
    }
    if (!im_counts_have(counts, IM_MALE) && !im_counts_have(counts, IM_FEMALE)) {
        im_h5_fail(reader, "first", "has neither sex");
    }
}

static void record_bins(const im_bins *bins, table which, int sex, im_record *record)
{
    const size_t count = bins->count;
    double *columns = count > 0 ? im_pool_doubles(&record->pool, 3 * count) : NULL;
    if (columns == NULL) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        columns[i] = bins->bin[i].lower;
        columns[count + i] = bins->bin[i].upper;
        columns[2 * count + i] = bins->bin[i].value;
    }
    char axis[LONGEST_NAME];
    char name[LONGEST_NAME];
    im_record_array(record, columns, im_vector(count, NULL, "years"), "%s",
                    part_of(axis, which, sex, "/lower"));
    im_record_array(record, columns + count, im_vector(count, axis, "years"), "%s",
                    part_of(name, which, sex, "/upper"));
    im_record_array(record, columns + 2 * count, im_vector(count, axis, "persons"), "%s",
                    part_of(name, which, sex, "/count"));
    im_record_number(record, bins->unknown, "persons", "%s", part_of(name, which, sex, "@unknown"));
}

void im_counts_record(const im_counts *counts, im_record *record)
{
    im_record_number(record, im_counts_interval(counts), "years", "@interval");
    im_record_text(record, counts->region, "@region");
    im_record_number(record, counts->resolution, "persons", "@resolution");
    im_record_integer(record, counts->territory_changed, "@territory_changed");
    im_record_array(record, counts->date, im_vector(IM_DATES, NULL, "years"), "date");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        record_bins(&counts->population[IM_FIRST][sex], FIRST, sex, record);
        record_bins(&counts->population[IM_SECOND][sex], SECOND, sex, record);
        record_bins(&counts->births[sex], BIRTHS, sex, record);
        record_bins(&counts->migration[sex], MIGRATION, sex, record);
        record_bins(&counts->deaths[sex], DEATHS, sex, record);
    }
}
