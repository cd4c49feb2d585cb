#include "study/cases.h"

#include <math.h>
#include <stdio.h>

double im_statistic_of(const im_moments *moments, im_statistic which)
{
    if (moments->count < (which == IM_DEVIATION ? 2 : 1)) {
        return NAN;
    }
    return which == IM_AVERAGE     ? moments->mean
           : which == IM_DEVIATION ? sqrt(moments->squares / (double)(moments->count - 1))
           : which == IM_MINIMUM   ? moments->least
                                   : moments->most;
}

/* Welford's recurrence. */
static void add_value(im_moments *to, double value)
{
    if (to->count++ == 0) {
        *to = (im_moments){1, value, 0.0, value, value};
        return;
    }
    const double deviation = value - to->mean;
    const bool is_finite = isfinite(deviation);
    to->mean = is_finite ? to->mean + deviation / (double)to->count : to->mean + value;
    to->squares += deviation * (value - to->mean);
    to->least = fmin(to->least, value);
    to->most = fmax(to->most, value);
}

static void add_values(const im_entry *entry, size_t count, im_moments *to)
{
    for (size_t i = 0; entry != NULL && i < count && i < entry->layout.shape[0]; i++) {
        if (!isnan(entry->values[i])) {
            add_value(&to[i], entry->values[i]);
        }
    }
}

typedef struct {
    im_case *summary;
    im_case_warnings *warnings;
    im_pool *pool;
    im_measures of_failed;
    im_case_warnings endings; /* of the failed runs, which are counted as warnings are */
} tally;

static void add_run(tally *so_far, size_t replicate, const im_record *outcome, const char *failure)
{
    im_case *summary = so_far->summary;
    const im_entry *run = im_record_find(outcome, "run");
    const im_entry *ending = im_record_find(outcome, "ending");
    const im_entry *warnings = im_record_find(outcome, "warnings");
    const bool solved = run != NULL && run->values[IM_CONVERGED] == 1.0;
    im_measures *measures = solved ? &summary->measures : &so_far->of_failed;
    add_values(run, IM_RUN_MEASURES, measures->run);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_entry *entry = im_record_find(outcome, "%s", im_sex_name(sex));
        add_values(entry, IM_SEX_MEASURES, measures->sex[sex]);
        summary->has[sex] |= entry != NULL;
    }
    if (!solved) {
        summary->failed++;
        im_case_warnings_add(&so_far->endings, ending != NULL ? ending->texts[0] : "error",
                             replicate, so_far->pool);
    }
    if (failure != NULL && summary->error == NULL) {
        summary->error = im_pool_text(so_far->pool, failure);
    }
    const size_t count = warnings != NULL ? im_layout_length(&warnings->layout) : 0;
    for (size_t i = 0; i < count; i++) {
        im_case_warnings_add(so_far->warnings, warnings->texts[i], replicate, so_far->pool);
    }
    summary->warned += count > 0;
}

/* Names the commonest ending, and warns of each. */
static void conclude(const tally *so_far, const im_plan *plan)
{
    im_case *summary = so_far->summary;
    const bool some_solved = summary->failed < plan->replicates;
    size_t most = 0;
    for (size_t i = 0; i < so_far->endings.count; i++) {
        im_case_warning ending = so_far->endings.items[i];
        if (ending.runs > most) {
            most = ending.runs;
            summary->outcome = ending.text;
        }
        ending.text = ending.form = im_pool_format(
            so_far->pool, "failed (%s), so left out of slopes and orders%s", ending.text,
            some_solved ? "; the errors are those of the solved runs" : "");
        ending.is_failure = true;
        im_case_warnings_append(so_far->warnings, ending, so_far->pool);
    }
    if (!some_solved) {
        summary->measures = so_far->of_failed;
    }
}

/* A mean over those runs that happen to have an estimate is not the method's. */
static void doubt_mean(const tally *so_far, size_t solved, int sex, size_t measure,
                       const char *part, const char *whole)
{
    const size_t count = so_far->summary->measures.sex[sex][measure].count;
    if (count > 0 && count < solved) {
        char text[160];
        snprintf(text, sizeof text,
                 "only %zu of the %zu solved runs have %s of the %s %s; its measures are theirs",
                 count, solved, part, im_sex_name(sex), whole);
        im_case_warnings_add(so_far->warnings, text, IM_WHOLE_CASE, so_far->pool);
    }
}

static void doubt_means(const tally *so_far, size_t solved)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        doubt_mean(so_far, solved, sex, IM_COVERAGE, "a band", "hazard");
        for (size_t i = 0; i < IM_INDICATORS; i++) {
            const im_moments *of = so_far->summary->measures.sex[sex];
            const size_t error = im_indicator_place(i, IM_SIGNED_ERROR);
            const size_t held = im_indicator_place(i, IM_HOLDS_TRUTH);
            doubt_mean(so_far, solved, sex, error, "an estimate", im_indicator_name(i));
            doubt_mean(so_far, of[error].count, sex, held, "an interval", im_indicator_name(i));
        }
    }
}

im_status im_case_summarise(const im_job *job, const im_plan *plan, size_t the_case, im_pool *pool,
                            im_case *summary, im_case_warnings *warnings, im_error *error)
{
    *summary = (im_case){.outcome = "solved"};
    tally so_far = {.summary = summary, .warnings = warnings, .pool = pool};
    im_status status = IM_OK;
    for (size_t replicate = 0; replicate < plan->replicates && status == IM_OK; replicate++) {
        im_record outcome;
        const char *failure = NULL;
        status =
            im_job_outcome(job, the_case * plan->replicates + replicate, &outcome, &failure, error);
        if (status == IM_OK) {
            add_run(&so_far, replicate, &outcome, failure);
        }
        im_pool_free(&outcome.pool);
    }
    conclude(&so_far, plan);
    if (summary->failed < plan->replicates) {
        doubt_means(&so_far, plan->replicates - summary->failed);
    }
    return status == IM_OK && pool->failed ? im_fail_memory(error) : status;
}
