#include "io/csv.h"

#include "core/sex.h"
#include "io/output.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void im_csv_put_text(FILE *out, const char *text)
{
    const char first = text[strspn(text, " \t\r\n")];
    fputs(first != '\0' && strchr("=+-@", first) != NULL ? "\"'" : "\"", out);
    for (; *text != '\0'; text++) {
        if (*text == '"') {
            fputc('"', out);
        }
        fputc(*text, out);
    }
    fputc('"', out);
}

void im_csv_put_number(FILE *out, double value)
{
    if (isfinite(value)) {
        char digits[32];
        snprintf(digits, sizeof digits, "%.10g", value);
        char *comma = strchr(digits, ','); /* from the locale of a host program */
        if (comma != NULL) {
            *comma = '.';
        }
        fputs(digits, out);
    }
}

/* Patches count from 1; 0 stands for a result without them. */
static const im_entry *column_of(const im_record *record, size_t patch, int sex, im_column column)
{
    char group[32] = "";
    if (patch > 0) {
        snprintf(group, sizeof group, "patch_%zu/", patch);
    }
    return im_record_find(record, "%slife_table/%s/%s", group, im_sex_name(sex),
                          im_column_name(column));
}

void im_csv_put_life_table_header(FILE *out, im_column end)
{
    fputs("sex", out);
    for (im_column c = IM_AGE; c < end; c++) {
        fprintf(out, ",%s", im_column_name(c));
    }
    fputc('\n', out);
}

static void put_key(FILE *out, const im_csv_key *key)
{
    if (key == NULL) {
        return;
    }
    im_csv_put_text(out, key->region);
    for (size_t i = 0; i < 2; i++) {
        fputc(',', out);
        im_csv_put_number(out, key->date[i]);
    }
    fputc(',', out);
}

static void put_tables(FILE *out, const im_record *record, size_t patch, const im_csv_key *key,
                       im_column end)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_entry *columns[IM_COLUMNS];
        for (im_column c = IM_AGE; c < IM_COLUMNS; c++) {
            columns[c] = column_of(record, patch, sex, c);
        }
        for (size_t row = 0; columns[IM_AGE] != NULL && row < columns[IM_AGE]->layout.shape[0];
             row++) {
            put_key(out, key);
            if (patch > 0) {
                fprintf(out, "%zu,", patch);
            }
            fputs(im_sex_name(sex), out);
            for (im_column c = IM_AGE; c < end; c++) {
                fputc(',', out);
                im_csv_put_number(out, columns[c] != NULL ? columns[c]->values[row] : NAN);
            }
            fputc('\n', out);
        }
    }
}

void im_csv_put_life_tables(FILE *out, const im_record *record, const im_csv_key *key,
                            im_column end)
{
    put_tables(out, record, 0, key, end);
}

im_status im_result_format_csv(const im_result *result, char **csv, im_error *error)
{
    size_t patches = 0;
    const size_t first = im_result_array(result, "patch", &patches) != NULL ? 1 : 0;
    im_column end = IM_COLUMNS;
    while (end > IM_EX + 1 && column_of(&result->record, first, IM_MALE, end - 1) == NULL &&
           column_of(&result->record, first, IM_FEMALE, end - 1) == NULL) {
        end--;
    }
    *csv = NULL;
    size_t size = 0;
    FILE *out = open_memstream(csv, &size);
    if (out == NULL) {
        return im_fail_memory(error);
    }
    fputs(patches > 0 ? "patch," : "", out);
    im_csv_put_life_table_header(out, end);
    for (size_t patch = first; patch <= patches; patch++) {
        put_tables(out, &result->record, patch, NULL, end);
    }
    const bool failed = ferror(out) != 0;
    if (fclose(out) != 0 || failed || *csv == NULL) {
        free(*csv);
        *csv = NULL;
        return im_fail_memory(error);
    }
    return IM_OK;
}

im_status im_result_write_csv(const im_result *result, const char *path, im_error *error)
{
    char *csv = NULL;
    im_status status = im_result_format_csv(result, &csv, error);
    if (status == IM_OK) {
        status = im_write_file(path, csv, strlen(csv), &result->sources, error);
    }
    free(csv);
    return status;
}
