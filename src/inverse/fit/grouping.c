#include "inverse/fit/grouping.h"

#include "inverse/fit/ages.h"
#include "inverse/fit/heaping.h"

static const double NARROWEST_SOURCE = 0.45; /* years; finer counts are summed */
static const double TARGET_WIDTH = 5.0;
static const double OLDEST_TARGET = 100.0; /* the age at which the last target starts, at most */
static const double FEWEST_PERSONS = 10.0; /* in a target, for its log to be near normal */
static const double WIDEST_NARROW_GROUP = 20.0; /* years */

/* Where a group may start. Heaped ages are put in groups centred on the heaps (23-27, 28-32), which
 * returns most people to their own; or in the usual groups, if the other census has only those. */
typedef enum { ANY_AGE, BETWEEN_HEAPS, AT_HEAPS } edge_rule;

typedef struct {
    const im_counts *counts;
    double interval;
    edge_rule rule;
} context;

static bool may_start_at(edge_rule rule, double age)
{
    return rule == ANY_AGE || age < 1.5 || fmod(age, 5.0) == (rule == BETWEEN_HEAPS ? 3.0 : 0.0);
}

static edge_rule choose_rule(const im_counts *counts)
{
    bool heaped = false;
    bool single = true;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        for (int date = 0; date < IM_DATES && im_counts_have(counts, sex); date++) {
            heaped = heaped || im_ages_are_heaped(&counts->population[date][sex]);
            single = single && im_ages_are_single(&counts->population[date][sex]);
        }
    }
    return !heaped ? ANY_AGE : single ? BETWEEN_HEAPS : AT_HEAPS;
}

static im_cohort_group *last_of(const im_cohort_groups *groups, int sex)
{
    im_cohort_group *last = groups->count > 0 ? &groups->group[groups->count - 1] : NULL;
    return last != NULL && last->sex == sex ? last : NULL;
}

static bool adjoins(const im_cohort_group *below, const im_cohort_group *above)
{
    return below != NULL && below->sex == above->sex &&
           (below->open || fabs(below->upper - above->lower) < IM_SAME_AGE);
}

static void absorb(im_cohort_group *below, const im_cohort_group *above)
{
    below->upper = above->upper;
    below->count += above->count;
    below->rounding += above->rounding;
    below->open = above->open;
}

static double rounding_variance(const im_counts *counts)
{
    return counts->resolution > 1.0 ? counts->resolution * counts->resolution / 12.0 : 0.0;
}

/* A census's bin as cohorts, `elapsed` years after the first census. */
static im_cohort_group census_group(const context *with, const im_bins *bins, size_t index, int sex,
                                    double elapsed)
{
    const im_bin *bin = &bins->bin[index];
    const double total = im_bins_total(bins);
    const double stated = total - bins->unknown;
    const bool open = bin->upper >= IM_AGES;
    return (im_cohort_group){sex,
                             bin->lower - elapsed,
                             open ? IM_AGES : bin->upper - elapsed,
                             bin->value * (stated > 0.0 ? total / stated : 1.0),
                             rounding_variance(with->counts),
                             open};
}

static void add_source(im_cohort_groups *sources, im_cohort_group next, bool may_start)
{
    im_cohort_group *last = last_of(sources, next.sex);
    if (adjoins(last, &next) && fabs(next.lower) > IM_SAME_AGE &&
        (!may_start || last->upper - last->lower < NARROWEST_SOURCE)) {
        absorb(last, &next);
    } else {
        sources->group[sources->count++] = next;
    }
}

/* A period that a census cuts gives its share of births to the interval. */
static void add_births(const context *with, im_cohort_groups *sources, int sex)
{
    const im_bins *births = &with->counts->births[sex];
    const double *date = with->counts->date;
    for (size_t i = births->count; i-- > 0;) {
        const im_bin *bin = &births->bin[i];
        const double from = fmax(bin->lower, date[IM_FIRST]);
        const double to = fmin(bin->upper, date[IM_SECOND]);
        if (to - from > IM_SAME_AGE) {
            const double share = (to - from) / (bin->upper - bin->lower);
            add_source(sources,
                       (im_cohort_group){sex, date[IM_FIRST] - to, date[IM_FIRST] - from,
                                         share * bin->value, rounding_variance(with->counts),
                                         false},
                       true);
        }
    }
}

static void add_first_census(const context *with, im_cohort_groups *sources, int sex)
{
    const im_bins *bins = &with->counts->population[IM_FIRST][sex];
    for (size_t i = 0; i < bins->count; i++) {
        const double age = bins->bin[i].lower;
        if (i > 0 || age < OLDEST_TARGET) {
            add_source(sources, census_group(with, bins, i, sex, 0.0),
                       may_start_at(with->rule, age) && age <= IM_AGES - 1);
        }
    }
}

/* How many persons the sources give a target, as if each were evenly filled; NaN unless they
 * cover all its cohorts. */
static double entrants(const im_cohort_groups *sources, const im_cohort_group *target)
{
    double reached = target->lower;
    double persons = 0.0;
    for (size_t i = 0; i < sources->count; i++) {
        const im_cohort_group *source = &sources->group[i];
        if (source->sex == target->sex && source->lower < reached + IM_SAME_AGE &&
            source->upper > reached) {
            const double end = fmin(source->upper, target->upper);
            persons += source->count * (end - reached) / (source->upper - source->lower);
            reached = end;
        }
    }
    return reached > target->upper - IM_SAME_AGE ? persons : NAN;
}

/* Infants, children of 1-4 and those born in the interval each tell something of their own. */
static bool starts_target(const context *with, const im_cohort_group *last, double age)
{
    const double start = last->lower + with->interval;
    const double landmarks[] = {1.0, TARGET_WIDTH, with->interval};
    bool passed = age - start > TARGET_WIDTH - IM_SAME_AGE;
    for (size_t i = 0; i < sizeof landmarks / sizeof *landmarks; i++) {
        passed = passed || (start + IM_SAME_AGE < landmarks[i] && landmarks[i] < age + IM_SAME_AGE);
    }
    return passed && may_start_at(with->rule, age) && age <= OLDEST_TARGET;
}

/* The survivors of the first census's open group are split like any others: their ages are the only
 * evidence of the ages within it. */
static void add_second_census(const context *with, im_grouping *grouping, int sex, double coverage)
{
    const im_bins *bins = &with->counts->population[IM_SECOND][sex];
    const bool has_sources = last_of(&grouping->sources, sex) != NULL;
    im_cohort_groups *targets = &grouping->targets;
    for (size_t i = 0; has_sources && i < bins->count; i++) {
        im_cohort_group next = census_group(with, bins, i, sex, with->interval);
        im_cohort_group *last = last_of(targets, sex);
        next.count /= coverage;
        if (isnan(entrants(&grouping->sources, &next))) {
            continue;
        }
        if (adjoins(last, &next) && !starts_target(with, last, bins->bin[i].lower)) {
            absorb(last, &next);
        } else if (bins->bin[i].lower <= OLDEST_TARGET) {
            targets->group[targets->count++] = next;
        }
    }
}

static bool is_sparse(const im_grouping *grouping, const im_cohort_group *target)
{
    const double few = fmax(FEWEST_PERSONS, 3.0 * sqrt(target->rounding));
    const bool old = target->lower + grouping->interval >= 70.0;
    return entrants(&grouping->sources, target) < few || (old && target->count < few);
}

/* Merges sparse targets downwards, and drops those that nobody could have entered. */
static void merge_sparse_targets(im_grouping *grouping)
{
    im_cohort_group *target = grouping->targets.group;
    for (size_t i = grouping->targets.count; i-- > 1;) {
        if (adjoins(&target[i - 1], &target[i]) && is_sparse(grouping, &target[i])) {
            absorb(&target[i - 1], &target[i]);
            target[i].upper = target[i].lower;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < grouping->targets.count; i++) {
        if (entrants(&grouping->sources, &target[i]) > IM_SAME_AGE) {
            target[kept++] = target[i];
        }
    }
    grouping->targets.count = kept;
}

static im_status require_targets(const im_grouping *grouping, const im_counts *counts,
                                 im_error *error)
{
    double persons[IM_SEXES] = {0};
    for (size_t i = 0; i < grouping->targets.count; i++) {
        persons[grouping->targets.group[i].sex] += grouping->targets.group[i].count;
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (im_counts_have(counts, sex) && !(persons[sex] > 0.0)) {
            return im_fail(error, IM_BAD_INPUT,
                           "no %s cohort is counted at both dates; the second census needs people "
                           "in age groups that the first, or the births, covered %g years before",
                           im_sex_name(sex), grouping->interval);
        }
    }
    return IM_OK;
}

im_status im_grouping_init(im_grouping *grouping, im_pool *pool, const im_counts *counts,
                           double coverage, im_error *error)
{
    const context with = {counts, im_counts_interval(counts), choose_rule(counts)};
    size_t sources = 0;
    size_t targets = 0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        sources += counts->births[sex].count + counts->population[IM_FIRST][sex].count;
        targets += counts->population[IM_SECOND][sex].count;
    }
    *grouping = (im_grouping){with.interval,
                              {0, im_pool_alloc(pool, sources, sizeof(im_cohort_group))},
                              {0, im_pool_alloc(pool, targets, sizeof(im_cohort_group))},
                              with.rule != ANY_AGE};
    if (pool->failed) {
        return im_fail_memory(error);
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        if (im_counts_have(counts, sex)) {
            add_births(&with, &grouping->sources, sex);
            add_first_census(&with, &grouping->sources, sex);
            add_second_census(&with, grouping, sex, coverage);
        }
    }
    merge_sparse_targets(grouping);
    return require_targets(grouping, counts, error);
}

bool im_group_is_broad(const im_cohort_group *group)
{
    return group->open || group->upper - group->lower > WIDEST_NARROW_GROUP + IM_SAME_AGE;
}

bool im_grouping_starts_broad(const im_grouping *grouping, const im_cohort_group *target)
{
    for (size_t s = 0; s < grouping->sources.count; s++) {
        const im_cohort_group *source = &grouping->sources.group[s];
        if (source->sex == target->sex && im_group_is_broad(source) &&
            fmin(source->upper, target->upper) > fmax(source->lower, target->lower) + IM_SAME_AGE) {
            return true;
        }
    }
    return false;
}

double im_grouping_resolved_age(const im_grouping *grouping, int sex)
{
    double age = 0.0;
    for (size_t t = 0; t < grouping->targets.count; t++) {
        const im_cohort_group *target = &grouping->targets.group[t];
        if (target->sex == sex && !im_group_is_broad(target) &&
            !im_grouping_starts_broad(grouping, target)) {
            age = target->upper + grouping->interval;
        }
    }
    return age;
}
