/* A result to one HTML file: its title, and the order of its sections. */
#include "core/options/methods.h"
#include "io/output.h"
#include "report/dates.h"
#include "report/sections.h"

#include <locale.h>
#include <stdlib.h>

static const char *describe_method(im_page *page, const char *method)
{
    const int place = im_method_place(method);
    return place >= IM_METHOD_FIRST_ROW
               ? im_phrase(page->pool, "Estimated by %s.", im_method_at(place)->description)
               : im_phrase(page->pool, "Method: %s.", method);
}

static const char *subject_of(im_page *page)
{
    const char *region = im_source_text(page->source, "input@region", 0, "");
    return im_phrase(page->pool, "Mortality%s%s", region[0] != '\0' ? " in " : "", region);
}

static const char *title_of(im_page *page)
{
    const im_source *source = page->source;
    const char *own = im_source_text(source, "@title", 0, NULL);
    if (own != NULL) {
        return own;
    }
    if (im_source_says(source, "input@kind", "counts") && im_interval_count(page) == 1) {
        return im_phrase(page->pool, "%s, %s to %s", subject_of(page), im_date_label(page, 0),
                         im_date_label(page, 1));
    }
    if (im_source_says(source, "input@kind", "counts")) {
        return im_phrase(page->pool, "%s, %s to %s", subject_of(page), im_census_date(page, 0),
                         im_census_date(page, 1));
    }
    if (im_source_says(source, "input@kind", "density")) {
        return im_phrase(page->pool, "Mortality from a census at %s", im_census_date(page, 1));
    }
    if (!isnan(im_source_number(source, "@exists"))) {
        return im_phrase(page->pool, "Equilibrium of %s",
                         im_source_text(source, "@scenario", 0, "a scenario"));
    }
    const bool has_table = im_source_values(source, "life_table/male/age").count > 0 ||
                           im_source_values(source, "life_table/both/age").count > 0 ||
                           im_source_values(source, "life_table/female/age").count > 0;
    return has_table ? "Life table" : "Result";
}

static void put_warnings(im_page *page)
{
    if (!page->source->result->converged) {
        fputs("<p class='warnings'><b>The iteration did not converge to a solution. What follows "
              "is its last "
              "state, not an estimate to rely on.</b></p>\n",
              page->out);
    }
    im_page_notes(page, IM_WARNING);
}

static void put_result(im_page *page)
{
    const char *method = im_source_text(page->source, "@method", 0, NULL);
    im_page_begin(page, title_of(page));
    if (im_source_says(page->source, "@method", "fit")) {
        im_explain_fit(page, 2);
    } else if (method != NULL) {
        im_put_element(page->out, "p", describe_method(page, method));
    }
    put_warnings(page);
    im_report_summary(page);
    im_explain_gain(page);
    im_report_classical(page);
    im_report_hazard(page);
    im_report_data_share(page);
    im_report_survival(page);
    im_report_side_by_side(page);
    im_report_pyramids(page);
    im_report_age_checks(page);
    im_report_survival_ratios(page);
    im_report_residuals(page);
    im_report_coverage_tables(page);
    im_report_completeness(page);
    im_report_evidence(page);
    im_report_child_mortality(page);
    im_report_iterates(page);
    im_report_convergence(page);
    im_report_smoothing(page);
    im_report_equilibrium_states(page);
    im_report_life_tables(page);
}

enum { MOST_PARTS = 3 };

static const struct {
    const char *heading;
    void (*parts[MOST_PARTS])(im_page *);
} SERIES_SECTIONS[] = {
    {"Summary", {im_report_summary_by_interval, im_explain_gain}},
    {"Trends", {im_report_trends}},
    {"Mortality by age", {im_report_surface, im_report_rates_by_interval}},
    {"What the censuses added", {im_report_without_cohorts, im_report_data_share_map}},
    {"Other methods", {im_report_side_by_side}},
    {"Outside evidence", {im_report_evidence}},
    {"Completeness of the deaths", {im_report_completeness}},
    {"Coverage and migration",
     {im_report_coverage, im_report_net_migration, im_report_coverage_tables}},
    {"The censuses against the fitted cohorts", {im_report_cohorts}},
    {"Checks of the ages", {im_report_age_checks}},
    {"Abridged life tables", {im_report_abridged_tables}},
};

static void put_series(im_page *page)
{
    const size_t intervals = im_interval_count(page);
    if (intervals == 0) {
        im_page_begin(page, subject_of(page));
        fputs("<p class='warnings'><b>The dates of the censuses are missing or damaged, so no "
              "estimate can be shown.</b></p>\n",
              page->out);
        put_warnings(page);
        return;
    }
    im_page_begin(page, im_phrase(page->pool, "%s, %s to %s", subject_of(page),
                                  im_date_label(page, 0), im_date_label(page, intervals)));
    im_explain_fit(page, intervals + 1);
    put_warnings(page);
    for (size_t i = 0; i < sizeof SERIES_SECTIONS / sizeof *SERIES_SECTIONS; i++) {
        page->heading = SERIES_SECTIONS[i].heading;
        for (size_t k = 0; k < MOST_PARTS && SERIES_SECTIONS[i].parts[k] != NULL; k++) {
            SERIES_SECTIONS[i].parts[k](page);
        }
    }
    page->heading = NULL;
}

static void put_study(im_page *page)
{
    const char *varied = im_source_text(page->source, "@varied", 0, "?");
    const double replicates = im_source_number(page->source, "@replicates");
    im_page_begin(page, im_phrase(page->pool, "Convergence study: %s", varied));
    im_put_element(page->out, "p",
                   im_phrase(page->pool,
                             "Censuses simulated from %s were inverted, and the hazard compared "
                             "with the truth. Replicates of each case: %s.",
                             im_source_text(page->source, "@scenario", 0, "a scenario"),
                             im_page_fixed(page, replicates, 0)));
    im_page_notes(page, IM_WARNING);
    im_report_study(page);
}

/* False when memory runs out. The caller frees *html in any case. */
static bool compose(const im_result *result, char **html, size_t *size)
{
    FILE *out = open_memstream(html, size);
    if (out == NULL) {
        return false;
    }
    im_pool pool = {0};
    im_source source = im_source_of(result);
    im_page page = {out, &source, .pool = &pool};
    if (!source.input.pool.failed) {
        if (result->format == IM_FORMAT_STUDY) {
            put_study(&page);
        } else if (im_source_number(&source, "@series") == 1.0) {
            put_series(&page);
        } else {
            put_result(&page);
        }
        im_page_notes(&page, IM_REMARK);
        im_report_options(&page);
        im_page_end(&page);
    }
    const bool complete = im_close_text(out) && !pool.failed && !source.input.pool.failed;
    im_pool_free(&source.input.pool);
    im_pool_free(&pool);
    return complete && *html != NULL;
}

im_status im_result_write_report(const im_result *result, const char *path, im_error *error)
{
    if (result->format == IM_FORMAT_BATCH) {
        return im_fail(error, IM_BAD_INPUT,
                       "%s: a batch has no report; invert one of its pairs with --region, --from, "
                       "--to and --report",
                       path);
    }
    /* SVG needs decimal points, whatever locale the host program has set. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0) {
        return im_fail_memory(error);
    }
    char *html = NULL;
    size_t size = 0;
    const locale_t before = uselocale(plain);
    const bool composed = compose(result, &html, &size);
    uselocale(before);
    freelocale(plain);
    const im_status status =
        composed ? im_write_file(path, html, size, &result->sources, error) : im_fail_memory(error);
    free(html);
    return status;
}
