#include "inverse/strip/patches.h"

#include <string.h>

static double *row_of(double *values, size_t row, size_t length)
{
    return values != NULL ? values + row * length : NULL;
}

im_densities im_one_patch(const im_densities *all, size_t patch)
{
    const size_t ages = all->grid.ages;
    im_densities one = *all;
    one.patches = 0;
    one.census[IM_FEMALE] = row_of(all->census[IM_FEMALE], patch, ages);
    one.history[IM_FEMALE] = row_of(all->history[IM_FEMALE], patch, ages);
    one.births[IM_FEMALE] = row_of(all->births[IM_FEMALE], patch, all->interval + 1);
    one.crowding[IM_FEMALE] = row_of(all->crowding[IM_FEMALE], patch, ages);
    one.emigration = row_of(all->emigration, patch, ages);
    return one;
}

static void copy_entry(const im_entry *entry, const char *prefix, im_record *record)
{
    im_layout layout = entry->layout;
    for (size_t d = 0; d < layout.rank; d++) {
        if (layout.axis[d] != NULL) {
            layout.axis[d] = im_pool_format(&record->pool, "%s%s", prefix, layout.axis[d]);
        }
    }
    if (entry->type == IM_ENTRY_TEXTS) {
        im_record_text(record, entry->texts[0], "%s%s", prefix, entry->path);
    } else if (entry->type == IM_ENTRY_INTEGERS) {
        im_record_integer(record, (long)entry->values[0], "%s%s", prefix, entry->path);
    } else {
        im_record_array(record, entry->values, layout, "%s%s", prefix, entry->path);
    }
}

void im_merge_patch(const im_result *part, size_t patch, im_result *result)
{
    /* The patches are swept together, so these are the same in each. */
    static const char *const SHARED[] = {"age",
                                         "diagnostics/sweep",
                                         "diagnostics/change",
                                         "diagnostics/contraction",
                                         "diagnostics@smoothing",
                                         "diagnostics@regulariser"};
    im_record *record = &result->record;
    const char *prefix = im_pool_format(&record->pool, "patch_%zu/", patch + 1);
    for (size_t i = 0; prefix != NULL && i < part->record.count; i++) {
        const im_entry *entry = &part->record.entries[i];
        copy_entry(entry, prefix, record);
        for (size_t k = 0; patch == 0 && k < sizeof SHARED / sizeof *SHARED; k++) {
            if (strcmp(entry->path, SHARED[k]) == 0) {
                copy_entry(entry, "", record);
            }
        }
    }
    const double *expectancy = im_result_array(part, "life_table/female/ex", NULL);
    if (expectancy != NULL) {
        im_notes_add(&result->notes, IM_REMARK,
                     "patch %zu: life expectancy at birth %.4g, at the natives' hazard alone",
                     patch + 1, *expectancy);
    }
    for (im_note_kind kind = IM_REMARK; kind <= IM_WARNING; kind++) {
        for (size_t i = 0; im_result_note(part, kind, i) != NULL; i++) {
            im_notes_add(&result->notes, kind, "patch %zu: %s", patch + 1,
                         im_result_note(part, kind, i));
        }
    }
    record->pool.failed |= part->record.pool.failed || part->notes.pool.failed;
}

/* Gathers a curve of every patch into one table. */
static void stack(const im_densities *problem, const char *path, im_record *record)
{
    const size_t ages = problem->grid.ages;
    double *table = im_pool_doubles(&record->pool, problem->patches * ages);
    for (size_t patch = 0; !record->pool.failed && patch < problem->patches; patch++) {
        memcpy(table + patch * ages,
               im_record_find(record, "patch_%zu/%s", patch + 1, path)->values,
               ages * sizeof *table);
    }
    im_record_array(record, table, im_matrix(problem->patches, "patch", ages, "age", "1/year"),
                    "%s", path);
}

void im_stack_patches(const im_densities *problem, im_record *record)
{
    static const char *const CURVES[] = {"mu/female", "mu/female_lower", "mu/female_upper",
                                         "diagnostics/female/unsmoothed"};
    im_record_axis(record, 1.0, 1.0, problem->patches, "1", "patch");
    for (size_t i = 0; i < sizeof CURVES / sizeof *CURVES; i++) {
        stack(problem, CURVES[i], record);
    }
}
