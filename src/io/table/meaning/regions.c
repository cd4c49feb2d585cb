#include "io/table/meaning/regions.h"

#include "io/table/choices.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    char text[208];
} region_name;

static region_name name_of(const im_dataset *dataset, uint32_t region)
{
    region_name name;
    const char *aliases = im_names_get(&dataset->regions, region);
    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(aliases, ";"), aliases);
    return name;
}

static uint32_t whole_of(const im_dataset *dataset, uint32_t region)
{
    return dataset->same_region[region] != 0 ? dataset->same_region[region] : region;
}

static size_t score_of(const im_dataset *dataset, uint32_t region, const char *wanted)
{
    return im_aliases_match(im_names_get(&dataset->regions, region), wanted);
}

static im_choices list_names(const im_dataset *dataset, const im_words *part)
{
    im_choices choices = {0};
    for (uint32_t region = 1; region <= dataset->regions.count; region++) {
        const im_words words =
            im_words_of(part != NULL ? im_names_get(&dataset->regions, region) : "");
        if (part == NULL || im_words_have(&words, part->text)) {
            im_choices_add(&choices, name_of(dataset, region).text);
        }
    }
    return choices;
}

/* Offers the regions whose names hold the wanted one, if there are any. */
static im_status refuse_stranger(const im_query *query)
{
    const im_words wanted = im_words_of(query->region);
    const im_choices near = list_names(query->dataset, &wanted);
    return im_fail(query->error, IM_BAD_INPUT, "%s: there is no region \"%s\"; --region can be %s",
                   query->dataset->label, query->region,
                   near.count > 0 ? near.text : list_names(query->dataset, NULL).text);
}

static im_status refuse_tie(const im_query *query, size_t score)
{
    const im_dataset *dataset = query->dataset;
    im_choices tied = {0};
    for (uint32_t region = 1; region <= dataset->regions.count; region++) {
        if (score_of(dataset, region, query->region) == score) {
            im_choices_add(&tied, im_names_get(&dataset->regions, region));
        }
    }
    return im_fail(query->error, IM_BAD_INPUT,
                   "%s: several regions answer to \"%s\"; give --region one of %s", dataset->label,
                   query->region, tied.text);
}

static size_t count_regions(const im_dataset *dataset)
{
    size_t count = 0;
    for (uint32_t region = 1; region <= dataset->regions.count; region++) {
        count += dataset->same_region[region] == 0;
    }
    return count;
}

static im_status match_region(const im_query *query, uint32_t *found)
{
    const im_dataset *dataset = query->dataset;
    size_t best = 0;
    bool tied = false;
    for (uint32_t region = 1; region <= dataset->regions.count; region++) {
        const size_t score = score_of(dataset, region, query->region);
        tied =
            score > best ? false : tied || (score == best && whole_of(dataset, region) != *found);
        if (score > best) {
            *found = whole_of(dataset, region);
            best = score;
        }
    }
    if (best == 0 && !dataset->request.primary && count_regions(dataset) == 1) {
        *found = 1;
        return IM_OK;
    }
    return best == 0 ? refuse_stranger(query) : tied ? refuse_tie(query, best) : IM_OK;
}

im_status im_region_find(const im_query *query, uint32_t *region)
{
    const im_dataset *dataset = query->dataset;
    *region = query->region != NULL ? im_names_find(&dataset->regions, query->region) : 0;
    if (*region != 0 || dataset->regions.count == 0) {
        *region = whole_of(dataset, *region);
        return IM_OK;
    }
    if (query->region != NULL) {
        return match_region(query, region);
    }
    if (count_regions(dataset) > 1) {
        return im_fail(query->error, IM_BAD_INPUT,
                       "%s: there are %zu regions; choose one with --region: %s", dataset->label,
                       count_regions(dataset), list_names(dataset, NULL).text);
    }
    *region = 1;
    return IM_OK;
}

/* Moves past a span's observations up to a year, and returns a bit for each sex of that year. */
static unsigned sexes_in_year(im_span *rest, int year)
{
    unsigned sexes = 0;
    for (; rest->count > 0 && rest->item->period.year <= year; rest->item++, rest->count--) {
        sexes |= rest->item->period.year == year ? 1U << rest->item->sex : 0;
    }
    return sexes;
}

static bool are_complementary(im_span a, im_span b)
{
    bool apart = a.count > 0 && b.count > 0;
    while (apart && b.count > 0) {
        const int year = b.item->period.year;
        apart = (sexes_in_year(&a, year) & sexes_in_year(&b, year)) == 0;
    }
    return apart;
}

/* Only two regions of a name are joined: more are places that happen to share it. */
static bool join_namesakes(im_dataset *dataset)
{
    im_names names = {0};
    uint32_t *first = im_pool_alloc(&dataset->pool, dataset->regions.count + 1, sizeof *first);
    for (uint32_t region = 1; first != NULL && region <= dataset->regions.count; region++) {
        uint32_t *namesake = &first[im_names_add(&names, name_of(dataset, region).text)];
        if (*namesake == 0) {
            *namesake = region;
        } else if (*namesake != UINT32_MAX) {
            const bool same = are_complementary(im_index_region(dataset, *namesake),
                                                im_index_region(dataset, region));
            dataset->same_region[region] = same ? *namesake : 0;
            *namesake = UINT32_MAX;
        }
    }
    const bool done = first != NULL && !names.failed;
    im_names_free(&names);
    return done;
}

im_status im_regions_settle(im_dataset *dataset, im_error *error)
{
    im_index_sort(dataset);
    dataset->same_region =
        im_pool_alloc(&dataset->pool, dataset->regions.count + 1, sizeof(uint32_t));
    if (dataset->same_region == NULL || !join_namesakes(dataset)) {
        return im_fail_memory(error);
    }
    const im_query query = {.dataset = dataset, .region = dataset->request.region};
    uint32_t only = 0;
    only = im_region_find(&query, &only) == IM_OK ? only : 0;
    bool moved = false;
    for (size_t i = 0; i < dataset->count; i++) {
        const uint32_t own = dataset->item[i].region;
        dataset->item[i].region = own != 0 ? whole_of(dataset, own) : only;
        moved = moved || dataset->item[i].region != own;
    }
    if (moved) {
        im_index_sort(dataset);
    }
    return IM_OK;
}

const char *im_region_name(const im_dataset *dataset, uint32_t region, im_pool *pool)
{
    const char *name = region > 0 ? im_names_get(&dataset->regions, region) : NULL;
    name = name != NULL ? name : dataset->request.primary ? dataset->request.region : NULL;
    for (size_t i = 0; name == NULL && i < dataset->sources; i++) {
        name = dataset->source[i].region;
    }
    char *copy = name != NULL ? im_pool_format(pool, "%.*s", (int)strcspn(name, ";"), name) : NULL;
    if (copy != NULL) {
        im_text_make_printable(copy);
    }
    return copy;
}
