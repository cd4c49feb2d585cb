#include "io/table/layout/dataset.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ALIASES = 16 };

im_status im_dataset_add(im_dataset *dataset, const im_observation *observation, im_error *error)
{
    if (dataset->count == IM_MOST_TABLE_VALUES) {
        return im_fail(error, IM_BAD_INPUT,
                       "%s: more than the limit of %d values; choose one region with --region",
                       dataset->source[observation->source].place, IM_MOST_TABLE_VALUES);
    }
    if (dataset->count == dataset->capacity) {
        const size_t capacity = dataset->capacity + dataset->capacity / 2 + 256;
        im_observation *item = realloc(dataset->item, capacity * sizeof *item);
        if (item == NULL) {
            return im_fail_memory(error);
        }
        dataset->item = item;
        dataset->capacity = capacity;
    }
    dataset->item[dataset->count++] = *observation;
    dataset->has_age[observation->age.lower] = true;
    return IM_OK;
}

void im_dataset_free(im_dataset *dataset)
{
    free(dataset->item);
    im_names_free(&dataset->regions);
    im_names_free(&dataset->texts);
    im_pool_free(&dataset->notes.pool);
    im_pool_free(&dataset->pool);
    *dataset = (im_dataset){0};
}

unsigned im_purpose_measures(im_purpose purpose)
{
    static const unsigned MEASURES[] = {
        [IM_FOR_POPULATION] = 1U << IM_POPULATION,
        [IM_FOR_BIRTHS] = 1U << IM_BIRTHS,
        [IM_FOR_DEATHS] = 1U << IM_DEATHS,
        [IM_FOR_MIGRATION] = 1U << IM_NET_MIGRATION | 1U << IM_IMMIGRATION | 1U << IM_EMIGRATION,
        [IM_FOR_MORTALITY] = 1U << IM_DEATH_RATE | 1U << IM_DEATH_PROBABILITY | 1U << IM_SURVIVORS |
                             1U << IM_EXPECTANCY | 1U << IM_SEPARATION | 1U << IM_DEATHS |
                             1U << IM_EXPOSURE | 1U << IM_POPULATION | 1U << IM_SOME_RATE,
        [IM_FOR_FERTILITY] = 1U << IM_FERTILITY | 1U << IM_SOME_RATE,
    };
    return MEASURES[purpose];
}

const char *im_purpose_name(im_purpose purpose)
{
    static const char *const NAMES[] = {"population",    "births",      "deaths",
                                        "net migration", "death rates", "fertility rates"};
    return NAMES[purpose];
}

static const char *next_alias(const char *alias)
{
    alias += strcspn(alias, ";");
    return alias + (*alias == ';');
}

/* Codes are compared as numbers are: a spreadsheet drops the zeros of "004". */
static im_words words_of_alias(const char *alias)
{
    alias += strspn(alias, " ");
    while (alias[0] == '0' && im_is_digit(alias[1])) {
        alias++;
    }
    return im_words_of_part(alias, strcspn(alias, ";"));
}

size_t im_aliases_match(const char *region, const char *wanted)
{
    size_t score = 0;
    for (size_t i = 0; *region != '\0' && i < MOST_ALIASES; i++, region = next_alias(region)) {
        const im_words own = words_of_alias(region);
        const char *other = wanted;
        for (size_t j = 0; *other != '\0' && j < MOST_ALIASES; j++, other = next_alias(other)) {
            const im_words words = words_of_alias(other);
            score += !im_words_same(&own, &words) ? 0 : i == 0 ? 3 : 2;
        }
    }
    return score;
}
