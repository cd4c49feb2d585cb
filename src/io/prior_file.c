#include "io/prior_file.h"

#include "io/scenario/ini.h"
#include "io/table/choices.h"
#include "io/table/labels/number.h"
#include "io/table/text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* data/prior.ini, as the build embeds it. */
extern const char IM_BUILT_IN_PRIOR[];

enum { FORMAT_VERSION = 1, MOST_PATTERNS = 100, MOST_WORDS = 256, LONGEST_NAME = 40 };

/* After the first error every call does nothing, and returns something harmless. */
typedef struct {
    const char *path;
    im_ini ini;
    const char *section;
    im_pool *pool;
    im_status status;
    im_error *error;
    bool *read; /* by entry */
} reader;

typedef struct {
    double least, most;
} range;

static const range ANY = {-1e6, 1e6};
static const range CORRELATION = {0.0, 0.999};
static const range WEIGHT = {1e-9, 1.0};

static bool is_ok(reader *in)
{
    if (in->status == IM_OK && in->pool->failed) {
        in->status = im_fail_memory(in->error);
    }
    return in->status == IM_OK;
}

static void refuse(reader *in, const char *key, const char *format, ...) IM_PRINTF(3, 4);

static void refuse(reader *in, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *cause = im_pool_vformat(in->pool, format, arguments);
    va_end(arguments);
    if (is_ok(in)) {
        const im_ini_entry *entry = im_ini_find(&in->ini, in->section, key);
        char line[32] = "";
        snprintf(line, entry != NULL ? sizeof line : 0, ":%zu", entry != NULL ? entry->line : 0);
        in->status = im_fail(in->error, IM_BAD_INPUT, "%s%s: [%s] %s %s", in->path, line,
                             in->section, key, cause);
    }
}

/* Whether two names differ by a slip of a letter or two, and not by a number. */
static bool resembles(const char *one, const char *other)
{
    size_t lengths[2] = {strlen(one), strlen(other)};
    while (lengths[0] > 0 && lengths[1] > 0 && one[lengths[0] - 1] == other[lengths[1] - 1]) {
        lengths[0]--;
        lengths[1]--;
    }
    size_t same = 0;
    while (same < lengths[0] && same < lengths[1] && one[same] == other[same]) {
        same++;
    }
    return lengths[0] <= same + 2 && lengths[1] <= same + 2 &&
           same + strcspn(one + same, "0123456789") >= lengths[0] &&
           same + strcspn(other + same, "0123456789") >= lengths[1];
}

static void refuse_missing(reader *in, const char *key)
{
    bool has_section = false;
    for (size_t i = 0; i < in->ini.count; i++) {
        const im_ini_entry *entry = &in->ini.entries[i];
        if (strcmp(entry->section, in->section) == 0) {
            has_section = true;
            if (!in->read[i] && resembles(entry->key, key)) {
                refuse(in, entry->key, "is unknown, and %s is missing", key);
            }
        }
    }
    if (has_section) {
        refuse(in, key, "is missing");
    } else {
        in->status =
            im_fail(in->error, IM_BAD_INPUT, "%s: the section [%s] is missing%s", in->path,
                    in->section, strcmp(in->section, "prior") == 0 ? ", so this is no prior" : "");
    }
}

static const char *text_of(reader *in, const char *key)
{
    const im_ini_entry *entry = is_ok(in) ? im_ini_find(&in->ini, in->section, key) : NULL;
    if (entry != NULL) {
        in->read[entry - in->ini.entries] = true;
    } else if (is_ok(in)) {
        refuse_missing(in, key);
    }
    return entry != NULL ? entry->value : "";
}

/* Call it when all that the section should have is read. */
static void refuse_unread(reader *in)
{
    for (size_t i = 0; i < in->ini.count && is_ok(in); i++) {
        const im_ini_entry *entry = &in->ini.entries[i];
        if (!in->read[i] && strcmp(entry->section, in->section) == 0) {
            refuse(in, entry->key, "is unknown, or has no use here");
        }
    }
}

typedef struct {
    size_t count;
    const char *word[MOST_WORDS];
} words;

static words words_of(reader *in, const char *key, size_t most)
{
    words found = {0};
    char *rest = NULL;
    char *copy = im_pool_text(in->pool, text_of(in, key));
    for (char *word = is_ok(in) ? strtok_r(copy, " \t", &rest) : NULL; word != NULL;
         word = strtok_r(NULL, " \t", &rest)) {
        if (found.count == most) {
            refuse(in, key, "has more than %zu entries", most);
            break;
        }
        found.word[found.count++] = word;
    }
    return found;
}

static words names_of(reader *in, const char *key, size_t most)
{
    const words names = words_of(in, key, most);
    for (size_t k = 0; k < names.count; k++) {
        for (size_t earlier = 0; earlier < k; earlier++) {
            if (strcmp(names.word[earlier], names.word[k]) == 0) {
                refuse(in, key, "names \"%.40s\" twice", names.word[k]);
            }
        }
    }
    return names;
}

static void read_numbers(reader *in, const char *key, range allowed, double *values, size_t count)
{
    const words found = words_of(in, key, MOST_WORDS);
    if (is_ok(in) && found.count != count) {
        refuse(in, key, "has %zu number%s, but needs %zu", found.count, found.count == 1 ? "" : "s",
               count);
    }
    for (size_t k = 0; k < found.count && is_ok(in); k++) {
        if (strchr(found.word[k], ',') != NULL) {
            refuse(in, key, "has \"%.40s\"; write decimal points, and spaces between numbers",
                   found.word[k]);
        } else if (im_value_parse(found.word[k], '.', &values[k]) != IM_VALUE_NUMBER ||
                   !(values[k] >= allowed.least && values[k] <= allowed.most)) {
            refuse(in, key, "has \"%.40s\" where a number from %g to %g is needed", found.word[k],
                   allowed.least, allowed.most);
        }
    }
}

static double number_of(reader *in, const char *key, range allowed)
{
    double value = 0.0;
    read_numbers(in, key, allowed, &value, 1);
    return value;
}

static double *vector_of(reader *in, const char *key, range allowed, size_t count)
{
    double *values = im_pool_doubles(in->pool, count);
    read_numbers(in, key, allowed, values, count);
    return values;
}

/* Its rows are KEY_1, KEY_2, ... */
static im_dense matrix_of(reader *in, const char *key, size_t rows, size_t columns)
{
    const im_dense matrix = im_dense_alloc(in->pool, rows, columns);
    for (size_t row = 0; row < rows && is_ok(in); row++) {
        char name[2 * LONGEST_NAME];
        snprintf(name, sizeof name, "%s_%zu", key, row + 1);
        read_numbers(in, name, ANY, im_dense_row(matrix, row), columns);
    }
    return matrix;
}

/* Given as the rows of its lower triangle. */
static im_dense covariance_of(reader *in, const char *key, size_t size)
{
    const im_dense matrix = im_dense_alloc(in->pool, size, size);
    const im_dense root = im_dense_alloc(in->pool, size, size);
    char name[2 * LONGEST_NAME] = "";
    for (size_t row = 0; row < size && is_ok(in); row++) {
        snprintf(name, sizeof name, "%s_%zu", key, row + 1);
        read_numbers(in, name, ANY, im_dense_row(matrix, row), row + 1);
        for (size_t column = 0; column < row; column++) {
            im_dense_row(matrix, column)[row] = im_dense_row(matrix, row)[column];
        }
    }
    if (is_ok(in)) {
        im_dense_copy(root, matrix);
        if (isnan(im_dense_factor(root))) {
            refuse(in, name, "ends a covariance that is not positive definite");
        }
    }
    return matrix;
}

static size_t count_patterns(reader *in, size_t most)
{
    for (size_t count = 0;; count++) {
        char name[LONGEST_NAME];
        snprintf(name, sizeof name, "pattern_%zu", count + 1);
        if (im_ini_find(&in->ini, in->section, name) == NULL) {
            return count > 0 ? count : 1;
        }
        if (count == most) {
            refuse(in, name, "is beyond the limit of %zu patterns", most);
            return count;
        }
    }
}

typedef struct {
    size_t count;
    const double *age;
    bool of_hazard;
} nodes;

static nodes nodes_of(reader *in, bool of_hazard)
{
    const size_t count = words_of(in, "ages", IM_AGES).count;
    const double *age = vector_of(in, "ages", (range){0.0, IM_AGES - 1}, count);
    bool rising = is_ok(in) && count >= (of_hazard ? 4 : 1) && age[0] == 0.0;
    for (size_t k = 1; rising && k < count; k++) {
        rising = age[k] > age[k - 1];
    }
    if (!rising) {
        refuse(in, "ages", "must rise from 0%s", of_hazard ? ", and be at least four" : "");
    }
    return (nodes){count, age, of_hazard};
}

static im_dense by_single_age(reader *in, im_dense given, nodes at)
{
    return is_ok(in) ? im_patterns_by_single_age(in->pool, given, at.age, at.of_hazard)
                     : (im_dense){0};
}

static im_dense patterns_of(reader *in, nodes at, size_t most)
{
    return by_single_age(
        in, matrix_of(in, "pattern", count_patterns(in, most), IM_SEXES * at.count), at);
}

static const double *schedule_of(reader *in, const char *key, nodes at)
{
    const size_t count = IM_SEXES * at.count;
    return by_single_age(in, (im_dense){1, count, vector_of(in, key, ANY, count)}, at).values;
}

typedef const char *namer(size_t index);

static const char *cause_name(size_t index)
{
    return index < IM_CAUSES ? im_cause_name((im_cause)index) : NULL;
}

static const char *kind_name(size_t index)
{
    return index < IM_TERM_KINDS ? im_term_kind_name((im_term_kind)index) : NULL;
}

static const char *covariate_name(size_t index)
{
    return index < IM_COVARIATES ? im_covariate_name((im_covariate)index) : NULL;
}

static size_t choice_of(reader *in, const char *key, const char *word, namer *name)
{
    for (size_t index = 0; name(index) != NULL; index++) {
        if (strcmp(name(index), word) == 0) {
            return index;
        }
    }
    const char *known = name(0);
    for (size_t index = 1; known != NULL && name(index) != NULL; index++) {
        known = im_pool_format(in->pool, "%s %s", known, name(index));
    }
    refuse(in, key, "has \"%.40s\", which is none of: %s", word, known != NULL ? known : "");
    return 0;
}

static im_regression regression_of(reader *in, const char *key, const char *covariance, size_t size,
                                   size_t covariates)
{
    const im_dense coefficient = matrix_of(in, key, size, 1 + covariates);
    return (im_regression){coefficient, covariance_of(in, covariance, size)};
}

static void read_covariates(reader *in, im_candidate *candidate)
{
    const words names = names_of(in, "covariates", IM_COVARIATES);
    candidate->covariates = names.count;
    for (size_t k = 0; k < names.count; k++) {
        candidate->covariate[k] =
            (im_covariate)choice_of(in, "covariates", names.word[k], covariate_name);
    }
    if (names.count > 0 || im_ini_find(&in->ini, in->section, "covariate_mean") != NULL) {
        candidate->mean = vector_of(in, "covariate_mean", ANY, names.count);
        candidate->least = vector_of(in, "covariate_least", ANY, names.count);
        candidate->most = vector_of(in, "covariate_most", ANY, names.count);
    }
    for (size_t k = 0; k < names.count && is_ok(in); k++) {
        if (candidate->least[k] > candidate->most[k]) {
            refuse(in, "covariate_least", "is above covariate_most for %s", names.word[k]);
        }
    }
    candidate->covariance = covariance_of(in, "covariate_covariance", names.count);
    candidate->freedom = number_of(in, "covariate_freedom", (range){1.0, ANY.most});
    candidate->share_of_errors = number_of(in, "covariate_errors", (range){0.0, ANY.most});
}

static void read_model_table(reader *in, im_candidate *candidate)
{
    const nodes at = nodes_of(in, true);
    candidate->centre = schedule_of(in, "centre", at);
    candidate->bend = schedule_of(in, "bend", at);
    candidate->trend = schedule_of(in, "trend", at);
    candidate->pattern = patterns_of(in, at, IM_MOST_COEFFICIENTS);
    const size_t count = candidate->pattern.rows;
    candidate->coefficients =
        regression_of(in, "coefficient", "coefficient_covariance", count, candidate->covariates);
    candidate->persistence = vector_of(in, "coefficient_persistence", CORRELATION, count);
}

static void read_scales(reader *in, im_candidate *candidate)
{
    const words names = names_of(in, "causes", IM_CAUSES);
    candidate->causes = names.count;
    for (size_t k = 0; k < names.count; k++) {
        candidate->cause[k] = (im_cause)choice_of(in, "causes", names.word[k], cause_name);
    }
    if (im_candidate_scale(candidate, IM_CAUSE_MODEL_TABLE) == names.count) {
        refuse(in, "causes", "must include %s", im_cause_name(IM_CAUSE_MODEL_TABLE));
    }
    candidate->log_scales =
        regression_of(in, "log_scale", "log_scale_covariance", names.count, candidate->covariates);
    candidate->scale_persistence = number_of(in, "log_scale_persistence", CORRELATION);
}

static void read_term(reader *in, const im_candidate *candidate, im_term *term)
{
    term->cause = (im_cause)choice_of(in, "cause", text_of(in, "cause"), cause_name);
    term->kind = (im_term_kind)choice_of(in, "acts_on", text_of(in, "acts_on"), kind_name);
    if (im_candidate_scale(candidate, term->cause) == candidate->causes) {
        refuse(in, "cause", "is not among the causes of [%s]", candidate->name);
    }
    if (im_term_is_noise(term)) {
        term->size = number_of(in, "size", (range){0.0, ANY.most});
        for (const im_term *other = candidate->term; other < term; other++) {
            if (other->kind == term->kind) {
                refuse(in, "acts_on", "repeats the noise of an earlier term");
            }
        }
        return;
    }
    term->pattern =
        patterns_of(in, nodes_of(in, term->kind <= IM_ON_APPARENT_HAZARD), MOST_PATTERNS);
    term->mean = vector_of(in, "mean", ANY, term->pattern.rows);
    if (term->kind != IM_ON_EACH_CENSUS) {
        term->persistence = number_of(in, "persistence", CORRELATION);
    }
}

static void read_candidate(reader *in, const char *name, im_candidate *candidate)
{
    if (name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] != '\0') {
        refuse(in, "candidates", "has \"%.40s\"; use small letters, digits and _", name);
    }
    in->section = candidate->name = name;
    candidate->description = text_of(in, "description");
    candidate->weight = number_of(in, "weight", WEIGHT);
    candidate->closed_weight = number_of(in, "closed_weight", WEIGHT);
    candidate->empirical = number_of(in, "empirical", (range){0.0, 1.0}) > 0.5;
    candidate->improvement = number_of(in, "improvement", (range){-0.1, 0.1});
    candidate->improvement_deviation = number_of(in, "improvement_deviation", (range){0.0, 0.1});
    candidate->widening = number_of(in, "widening", (range){0.1, 10.0});
    read_covariates(in, candidate);
    read_model_table(in, candidate);
    read_scales(in, candidate);
    const words terms = names_of(in, "terms", LONGEST_NAME);
    candidate->terms = terms.count;
    candidate->term = im_pool_alloc(in->pool, terms.count, sizeof(im_term));
    refuse_unread(in);
    for (size_t k = 0; k < terms.count && is_ok(in); k++) {
        in->section = im_pool_format(in->pool, "%s.%s", name, terms.word[k]);
        read_term(in, candidate, &candidate->term[k]);
        refuse_unread(in);
    }
}

/* Reads the candidate named `only`, or all if that is NULL. Each candidate's name goes to `listed`.
 * A section that no list names is passed over, so that a candidate or a term can be left out. */
static im_status parse(im_prior *prior, const char *path, const char *text, const char *only,
                       im_choices *listed, im_error *error)
{
    reader in = {path, .section = "prior", &prior->pool, .error = error};
    in.status = im_ini_parse(path, text, in.pool, &in.ini, error);
    in.read = im_pool_alloc(in.pool, in.ini.count, sizeof *in.read);
    if (number_of(&in, "format_version", (range){1.0, ANY.most}) > FORMAT_VERSION) {
        refuse(&in, "format_version", "is newer than this program; upgrade invert-mortality");
    }
    const words names = names_of(&in, "candidates", IM_MOST_CANDIDATES);
    if (names.count == 0) {
        refuse(&in, "candidates", "names none");
    }
    prior->likelihood_power = number_of(&in, "likelihood_power", (range){0.01, 1.0});
    refuse_unread(&in);
    for (size_t k = 0; k < names.count && is_ok(&in); k++) {
        in.section = "prior";
        im_choices_add(listed, names.word[k]);
        if (only == NULL || strcmp(only, names.word[k]) == 0) {
            read_candidate(&in, names.word[k], &prior->candidate[prior->count++]);
        }
    }
    return is_ok(&in) ? IM_OK : in.status;
}

im_status im_prior_load(im_prior *prior, const char *choice, im_error *error)
{
    im_choices listed = {0};
    *prior = (im_prior){.name = choice != NULL ? choice : "built-in"};
    im_status status =
        parse(prior, "the built-in prior", IM_BUILT_IN_PRIOR, choice, &listed, error);
    if (status != IM_OK || choice == NULL || prior->count > 0) {
        return status;
    }
    if (strpbrk(choice, "./") == NULL && access(choice, F_OK) != 0) {
        return im_fail(error, IM_BAD_OPTION, "prior: \"%.60s\" is not a file, nor one of %s",
                       choice, listed.text);
    }
    char *text = NULL;
    status = im_text_read(choice, &prior->pool, &text, error);
    prior->text = text;
    return status == IM_OK ? parse(prior, choice, text, NULL, &listed, error) : status;
}
