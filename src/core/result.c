#include "core/result.h"

#include "core/census.h"

#include <stdlib.h>

im_result *im_result_create(const im_census *census)
{
    im_result *result = calloc(1, sizeof *result);
    if (result != NULL) {
        result->converged = true;
        result->census = census;
        result->sources = census != NULL ? census->sources : (im_texts){0};
    }
    return result;
}

void im_result_add_hazard(im_result *result, int sex, size_t ages, const double *hazard,
                          const double *lower, const double *upper)
{
    const im_layout by_age = im_vector(ages, "age", "1/year");
    im_record_array(&result->record, hazard, by_age, "mu/%s", im_sex_name(sex));
    im_record_array(&result->record, lower, by_age, "mu/%s_lower", im_sex_name(sex));
    im_record_array(&result->record, upper, by_age, "mu/%s_upper", im_sex_name(sex));
}

void im_result_add_life_table(im_result *result, const char *group, int sex,
                              const im_life_table *table)
{
    im_record_life_table(&result->record, group, sex, table);
}

bool im_result_converged(const im_result *result)
{
    return result->converged;
}

static const im_entry *find(const im_result *result, const char *path)
{
    return im_record_find(&result->record, "%s", path[0] == '/' ? path + 1 : path);
}

const double *im_result_array(const im_result *result, const char *path, size_t *length)
{
    const im_entry *entry = find(result, path);
    const bool found = entry != NULL && entry->type != IM_ENTRY_TEXTS;
    if (length != NULL) {
        *length = found ? im_layout_length(&entry->layout) : 0;
    }
    return found ? entry->values : NULL;
}

size_t im_result_intervals(const im_result *result)
{
    size_t length = 0;
    const double *is_series = im_result_array(result, "@series", &length);
    if (length == 0 || *is_series == 0.0) {
        return 0;
    }
    im_result_array(result, "from", &length);
    return length;
}

const char *im_result_text_at(const im_result *result, const char *path, size_t index)
{
    const im_entry *entry = find(result, path);
    const bool found =
        entry != NULL && entry->type == IM_ENTRY_TEXTS && index < im_layout_length(&entry->layout);
    return found ? entry->texts[index] : NULL;
}

const char *im_result_text(const im_result *result, const char *path)
{
    return im_result_text_at(result, path, 0);
}

const char *im_result_note(const im_result *result, im_note_kind kind, size_t index)
{
    return im_notes_get(&result->notes, kind, index);
}

void im_result_free(im_result *result)
{
    if (result != NULL) {
        im_pool_free(&result->record.pool);
        im_pool_free(&result->notes.pool);
        free(result);
    }
}
