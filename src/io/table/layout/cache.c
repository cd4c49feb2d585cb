#include "io/table/layout/cache.h"

#include "io/table/labels/number.h"

#include <stdlib.h>

enum { LARGEST_CACHE = 1 << 14 };

static im_facets read_age(const char *text)
{
    im_facets facets = IM_NO_FACETS;
    facets.age = im_age_of_date(text);
    if (facets.age.kind != IM_AGE_NONE) {
        return facets;
    }
    facets = im_facets_parse(text);
    const bool compound = facets.sex != IM_NO_SEX || facets.period.year != 0 ||
                          facets.measure != IM_UNSTATED ||
                          (facets.sex_letter != '\0' && strchr("mf", facets.sex_letter) != NULL);
    if (!compound) {
        const im_age age = im_age_parse(text);
        facets.age = age.kind != IM_AGE_NONE ? age : facets.age;
    } else if (facets.sex == IM_NO_SEX) {
        facets.sex = im_sex_of_code(facets.sex_letter, 0);
    }
    if (facets.age.kind == IM_AGE_NONE && facets.is_total && !facets.has_more) {
        facets.age.kind = IM_AGE_TOTAL;
    }
    facets.sex_letter = '\0';
    facets.measure = facets.measure == IM_UNWANTED ? IM_UNWANTED : IM_UNSTATED;
    facets.scale = 0;
    return facets;
}

static int sex_by_hand(const char *codes, const im_words *words)
{
    const size_t first = strcspn(codes, ",");
    const im_words male = im_words_of_part(codes, first);
    const im_words female = im_words_of(codes + first);
    return im_words_same(words, &male)     ? IM_MALE
           : im_words_same(words, &female) ? IM_FEMALE
                                           : IM_NO_SEX;
}

static int read_sex(const im_table *table, const im_table_column *column, const char *text)
{
    im_words words = im_words_of(text);
    im_words_take(&words, ". 0");
    const char *codes = table->request->options->sex_codes;
    const int by_hand = codes != NULL ? sex_by_hand(codes, &words) : IM_NO_SEX;
    if (by_hand != IM_NO_SEX) {
        return by_hand;
    }
    if (strlen(words.text) == 1) {
        return im_table_sex_of_code(table, words.text[0], column->profile.codes);
    }
    const int sex = im_sex_take(&words);
    const bool total =
        im_words_have(&words, IM_TOTAL_WORDS) || im_words_are(&words, IM_VALUE_WORDS);
    return sex == IM_NO_SEX && total ? IM_BOTH_SEXES : sex;
}

static bool read_part_of_year(im_role role, const char *text, im_period *period)
{
    im_words words = im_words_of(text);
    if (im_words_have(&words, IM_TOTAL_WORDS) || im_period_take_day(&words, period)) {
        return true;
    }
    const char *digits = strpbrk(text, "0123456789");
    const long number = digits != NULL ? strtol(digits, NULL, 10) : 0;
    const long most = role == IM_ROLE_QUARTER ? 4 : role == IM_ROLE_MONTH ? 12 : 31;
    uint8_t *part = role == IM_ROLE_QUARTER ? &period->quarter
                    : role == IM_ROLE_MONTH ? &period->month
                                            : &period->day;
    *part = (uint8_t)(number >= 1 && number <= most ? number : 0);
    return *part != 0;
}

/* An indicator gives the measure. Another category may give the units, or mark a percentage. */
static im_facets read_category(im_role role, const char *text)
{
    im_facets facets = IM_NO_FACETS;
    if (im_value_classify(text) != IM_VALUE_TEXT) {
        return facets;
    }
    const im_facets said = im_facets_parse(text);
    const bool trusted = role == IM_ROLE_INDICATOR || !said.has_more;
    const bool is_share =
        trusted && said.measure == IM_UNWANTED && (strlen(text) > 3 || text[0] == '%');
    facets.measure = role == IM_ROLE_INDICATOR || is_share ? said.measure : IM_UNSTATED;
    facets.scale = trusted ? said.scale : 0;
    if (role == IM_ROLE_INDICATOR && said.period.year == 0 && said.period.day > 0) {
        facets.period = said.period;
    }
    return facets;
}

static im_facets read_label(const im_table *table, size_t index, const char *text)
{
    const im_table_column *column = &table->column[index];
    im_facets facets = IM_NO_FACETS;
    switch (column->role) {
    case IM_ROLE_AGE:
        return read_age(text);
    case IM_ROLE_SEX:
        facets.sex = read_sex(table, column, text);
        facets.has_more = facets.sex == IM_NO_SEX;
        return facets;
    case IM_ROLE_TIME:
        if (!im_period_parse(text, &facets.period, NULL) &&
            !im_period_of_serial(text, &facets.period)) {
            facets.period = (im_period){0};
            facets.has_more = true;
        }
        return facets;
    case IM_ROLE_QUARTER:
    case IM_ROLE_MONTH:
    case IM_ROLE_DAY:
        facets.has_more = !read_part_of_year(column->role, text, &facets.period);
        return facets;
    default:
        return read_category(column->role, text);
    }
}

im_label_cache im_label_cache_for(im_table *table)
{
    size_t size = 16;
    while (size < LARGEST_CACHE && size < 4 * (table->frame.end - table->frame.body)) {
        size *= 2;
    }
    return (im_label_cache){table, size, im_pool_alloc(&table->pool, size, sizeof(im_label))};
}

const im_facets *im_label_read(im_label_cache *cache, size_t column, const char *text)
{
    im_label *label = &cache->label[(im_text_hash(text) + 31 * column) & (cache->size - 1)];
    if (label->text == NULL || label->column != column || strcmp(label->text, text) != 0) {
        *label = (im_label){text, column, read_label(cache->table, column, text)};
    }
    return &label->facets;
}
