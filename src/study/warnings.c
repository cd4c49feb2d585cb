#include "study/warnings.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_HEADING = 10,
    MOST_NAMED = 6,  /* cases in one line */
    MOST_QUOTED = 3, /* cases whose warnings are alike, yet each have a line for their figures */
};

/* Of a number, or of a list such as "0.5 to 2, 7 and 1e-05". Zero if the text starts with none. */
static size_t figures_length(const char *text)
{
    static const char *const JOINS[] = {"",   "-",    ".",     "e-",      "e+",
                                        ", ", " to ", " and ", " and in "};
    static const char REST[] = " more places"; /* ends a list that was cut short */
    size_t length = 0;
    for (size_t j = 0; j < (length > 0 ? sizeof JOINS / sizeof *JOINS : 2);) {
        const size_t join = strlen(JOINS[j]);
        const bool goes_on = strncmp(text + length, JOINS[j], join) == 0 &&
                             isdigit((unsigned char)text[length + join]);
        length += goes_on ? join + 1 : 0;
        j = goes_on ? 0 : j + 1;
    }
    const bool is_cut = length > 0 && strncmp(text + length, REST, strlen(REST)) == 0;
    return length + (is_cut ? strlen(REST) : 0);
}

/* Digits that touch a letter belong to a name, such as e0 or 5q0. So do those of a heading such as
 * "patch 2:". */
static const char *form_of(const char *text, im_pool *pool)
{
    char *form = im_pool_alloc(pool, strlen(text) + 1, 1);
    const size_t heading = strcspn(text, ":");
    const bool has_heading = text[heading] == ':' && heading <= LONGEST_HEADING;
    for (size_t from = 0, to = 0; form != NULL && text[from] != '\0';) {
        const size_t figures = figures_length(text + from);
        const bool is_name = (has_heading && from < heading) ||
                             (from > 0 && isalnum((unsigned char)text[from - 1])) ||
                             isalpha((unsigned char)text[from + figures]);
        if (figures > 0 && !is_name) {
            form[to++] = '#';
            from += figures;
        } else {
            form[to++] = text[from++];
        }
    }
    return form;
}

void im_case_warnings_append(im_case_warnings *warnings, im_case_warning warning, im_pool *pool)
{
    im_case_warning *items =
        warning.text != NULL && warning.form != NULL
            ? im_pool_extend(pool, warnings->items, warnings->count, sizeof warning)
            : NULL;
    if (items != NULL) {
        items[warnings->count++] = warning;
        warnings->items = items;
    }
}

void im_case_warnings_add(im_case_warnings *warnings, const char *text, size_t replicate,
                          im_pool *pool)
{
    im_pool scratch = {0};
    const char *form = form_of(text, &scratch);
    size_t i = 0;
    while (form != NULL && i < warnings->count && strcmp(warnings->items[i].form, form) != 0) {
        i++;
    }
    if (form != NULL && i < warnings->count) {
        warnings->items[i].runs += warnings->items[i].last != replicate;
        warnings->items[i].last = replicate;
    } else if (form != NULL) {
        const im_case_warning fresh = {im_pool_text(pool, text), im_pool_text(pool, form), 1,
                                       .first = replicate, .last = replicate};
        im_case_warnings_append(warnings, fresh, pool);
    }
    pool->failed |= scratch.failed;
    im_pool_free(&scratch);
}

/* Enough to repeat a run that gave the warning. Empty if the case has only one. */
static const char *which_runs(const im_case_warning *warning, const im_plan *plan, size_t the_case,
                              im_pool *pool)
{
    if (plan->replicates == 1 || warning->first == IM_WHOLE_CASE) {
        return "";
    }
    const char *text =
        warning->runs == plan->replicates
            ? im_pool_format(pool, " (all %zu runs)", warning->runs)
            : im_pool_format(pool, " (%zu of %zu runs, first at seed %ld)", warning->runs,
                             plan->replicates, im_plan_seed(plan, the_case, warning->first));
    return text != NULL ? text : "";
}

const char *im_case_warnings_join(const im_case_warnings *warnings, const im_plan *plan,
                                  size_t the_case, im_pool *pool)
{
    const char *line = "";
    for (size_t i = 0; line != NULL && i < warnings->count; i++) {
        line = im_pool_format(pool, "%s%s%s%s", line, i > 0 ? " | " : "", warnings->items[i].text,
                              which_runs(&warnings->items[i], plan, the_case, pool));
    }
    return line;
}

/* The cases whose warnings are alike. */
typedef struct {
    size_t count;
    bool differ; /* in their figures */
    size_t the_case[MOST_NAMED];
    const im_case_warning *warning[MOST_NAMED];
} group;

static group *group_for(const im_case_warning *warning, group **groups, size_t *count,
                        im_pool *pool)
{
    for (size_t g = 0; g < *count; g++) {
        if (strcmp((*groups)[g].warning[0]->form, warning->form) == 0) {
            return &(*groups)[g];
        }
    }
    group *more = im_pool_extend(pool, *groups, *count, sizeof *more);
    if (more == NULL) {
        return NULL;
    }
    *groups = more;
    more[*count] = (group){.warning = {warning}};
    return &more[(*count)++];
}

/* The members from `first` to below `end`. NULL when memory runs out. */
static const char *name_cases(const group *alike, size_t first, size_t end, const im_plan *plan,
                              im_pool *pool)
{
    const char *names = "";
    for (size_t i = first; names != NULL && i < end && i < MOST_NAMED; i++) {
        char label[512];
        im_plan_label(plan, 0, alike->the_case[i], label, sizeof label);
        names = im_pool_format(pool, "%s%s%s%s", names, i > first ? ", " : "", label,
                               which_runs(alike->warning[i], plan, alike->the_case[i], pool));
    }
    return names != NULL && end > MOST_NAMED
               ? im_pool_format(pool, "%s and %zu more", names, end - MOST_NAMED)
               : names;
}

static void note_group(const group *alike, const im_plan *plan, im_pool *pool, im_notes *notes)
{
    const size_t per_line = alike->differ && alike->count <= MOST_QUOTED ? 1 : alike->count;
    for (size_t first = 0; first < alike->count; first += per_line) {
        const char *names = name_cases(alike, first, first + per_line, plan, pool);
        if (names != NULL) {
            im_notes_add(notes, IM_WARNING, "%s%s: %s", names,
                         alike->differ && per_line > 1 ? "; with the figures of the first" : "",
                         alike->warning[first]->text);
        }
    }
}

void im_note_case_warnings(const im_case_warnings *by_case, const im_plan *plan, im_pool *pool,
                           im_notes *notes)
{
    group *groups = NULL;
    size_t count = 0;
    for (size_t c = 0; c < plan->cases; c++) {
        for (size_t i = 0; i < by_case[c].count; i++) {
            const im_case_warning *warning = &by_case[c].items[i];
            group *alike = group_for(warning, &groups, &count, pool);
            if (alike == NULL) {
                return;
            }
            if (alike->count < MOST_NAMED) {
                alike->the_case[alike->count] = c;
                alike->warning[alike->count] = warning;
            }
            alike->differ |= strcmp(alike->warning[0]->text, warning->text) != 0;
            alike->count++;
        }
    }
    for (int of_failures = 1; of_failures >= 0; of_failures--) {
        for (size_t g = 0; g < count; g++) {
            if (groups[g].warning[0]->is_failure == of_failures) {
                note_group(&groups[g], plan, pool, notes);
            }
        }
    }
}
