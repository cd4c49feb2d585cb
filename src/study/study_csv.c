#include "study/study_csv.h"

#include "io/csv.h"

#include <math.h>
#include <string.h>

/* Where a column's values are. Each path but OF_CASE's is under the sex. */
typedef enum {
    OF_CASE,
    OF_SEX,
    OF_SERIES,
    OF_INDICATORS /* the path lists measures, which have a column for each indicator */
} scope;

typedef struct {
    const char *name, *path;
    scope of;
} heading;

/* Scripts may count columns, so new ones go at the end. A matrix gives a column for each band. */
static const heading HEADINGS[] = {
    {"worst", "worst", OF_SEX},
    {"rms", "rms", OF_SEX},
    {"mean", "mean", OF_SEX},
    {"census_error", "census_error", OF_SEX},
    {"coverage", "coverage", OF_SEX},
    {"rms_band", "rms_by_band", OF_SEX},
    {"sweeps", "sweeps", OF_CASE},
    {"contraction", "contraction", OF_CASE},
    {"converged", "converged", OF_CASE},
    {"accelerated", "accelerated", OF_CASE},
    {"slope_worst", "slope/worst", OF_SERIES},
    {"slope_rms", "slope/rms", OF_SERIES},
    {NULL, "bias absolute_error coverage", OF_INDICATORS},
    {NULL, "width", OF_INDICATORS},
    {"band_width", "band_width", OF_SEX},
    {"outcome", "outcome", OF_CASE},
    {"failed", "failed", OF_CASE},
    {"warned", "warned", OF_CASE},
    {"median", "median", OF_SEX},
    {"step_error", "step_error", OF_SEX},
    {"step_error_rms", "step_error_rms", OF_SEX},
    {"missing", "missing", OF_SEX},
    {"slope_median", "slope/median", OF_SERIES},
    {"order_worst", "order/worst", OF_SEX},
    {"order_rms", "order/rms", OF_SEX},
    {"order_mean", "order/mean", OF_SEX},
    {"order_median", "order/median", OF_SEX},
    {"order_census_error", "order/census_error", OF_SEX},
    {"order_band", "order/rms_by_band", OF_SEX},
    {"worst_sd", "sd/worst", OF_SEX},
    {"worst_min", "min/worst", OF_SEX},
    {"worst_max", "max/worst", OF_SEX},
    {"rms_sd", "sd/rms", OF_SEX},
    {"rms_min", "min/rms", OF_SEX},
    {"rms_max", "max/rms", OF_SEX},
    {"coverage_sd", "sd/coverage", OF_SEX},
    {"coverage_min", "min/coverage", OF_SEX},
    {"coverage_max", "max/coverage", OF_SEX},
    {NULL, "sd", OF_INDICATORS},
    {"warnings", "warnings", OF_CASE},
};

typedef struct {
    const im_plan *plan;
    const im_record *record;
    const double *in_slope;
    FILE *out;
    int sex;
    size_t the_case;
    bool is_header;
} row;

static void put_column(const row *at, heading column)
{
    const im_entry *entry =
        column.of == OF_CASE
            ? im_record_find(at->record, "%s", column.path)
            : im_record_find(at->record, "%s/%s", im_sex_name(at->sex), column.path);
    const size_t width = entry->layout.rank == 2 ? entry->layout.shape[1] : 1;
    const size_t c = at->the_case;
    for (size_t i = 0; i < width; i++) {
        fputc(',', at->out);
        if (at->is_header) {
            fputs(column.name, at->out);
            if (width > 1) {
                fprintf(at->out, "_%zu", i + 1);
            }
        } else if (entry->type == IM_ENTRY_TEXTS) {
            im_csv_put_text(at->out, entry->texts[c]);
        } else if (column.of != OF_SERIES) {
            im_csv_put_number(at->out, entry->values[c * width + i]);
        } else if (at->in_slope[c] == 1.0) {
            im_csv_put_number(at->out, entry->values[c / at->plan->factors[0].values.count]);
        }
    }
}

/* `measures` has spaces between its names. */
static void put_indicators(const row *at, const char *measures)
{
    for (size_t i = 0; i < IM_INDICATORS; i++) {
        for (const char *word = measures; *word != '\0'; word += strspn(word, " ")) {
            const int length = (int)strcspn(word, " ");
            char name[32];
            char path[32];
            snprintf(name, sizeof name, "%s_%.*s", im_indicator_name(i), length, word);
            snprintf(path, sizeof path, "%s/%.*s", im_indicator_name(i), length, word);
            put_column(at, (heading){name, path, OF_SEX});
            word += length;
        }
    }
}

static void put_row(const row *at)
{
    const im_plan *plan = at->plan;
    for (size_t f = 0; f < plan->factor_count; f++) {
        const double value = im_plan_number(plan, f, at->the_case);
        if (at->is_header) {
            fputs(plan->factors[f].option, at->out);
        } else if (f == 0 ? !isnan(value) : value < 0.0) { /* as text, a minus would be escaped */
            im_csv_put_number(at->out, value);
        } else {
            im_csv_put_text(at->out, im_plan_value(plan, f, at->the_case));
        }
        fputc(',', at->out);
    }
    fputs(at->is_header ? "sex" : im_sex_name(at->sex), at->out);
    for (size_t h = 0; h < sizeof HEADINGS / sizeof *HEADINGS; h++) {
        if (HEADINGS[h].of == OF_INDICATORS) {
            put_indicators(at, HEADINGS[h].path);
        } else {
            put_column(at, HEADINGS[h]);
        }
    }
    fputc('\n', at->out);
}

void im_study_print_csv(const im_plan *plan, const im_record *record, FILE *out)
{
    row at = {plan, record, im_record_find(record, "in_slope")->values, out, .is_header = true};
    for (at.sex = 0; at.sex < IM_SEXES; at.sex++) {
        if (im_record_find(record, "%s/rms", im_sex_name(at.sex)) == NULL) {
            continue;
        }
        if (at.is_header) {
            put_row(&at);
            at.is_header = false;
        }
        for (at.the_case = 0; at.the_case < plan->cases; at.the_case++) {
            put_row(&at);
        }
    }
}
