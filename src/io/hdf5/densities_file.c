#include "io/hdf5/densities_file.h"

#include "core/limits.h"

#include <math.h>

static const char *const FEMALES[] = {"nonpregnant", "total"};
static const char *const LAWS[] = {"bilinear", "harmonic"};

/* Coordinates may be off by this share of a step, which lets single precision pass. */
static const double GRID_SLACK = 1e-3;

static const char *named(im_h5_reader *reader, const char *stem, int sex)
{
    const char *name = im_pool_format(reader->pool, "%s%s", stem, im_sex_name(sex));
    return name != NULL ? name : stem;
}

static void refuse_value(im_h5_reader *reader, const char *name, im_layout layout, size_t at,
                         double value)
{
    const char *cause = isnan(value) ? "is NaN" : value < 0.0 ? "is negative" : "is infinite";
    if (layout.rank == 2 && layout.shape[1] > 0) {
        im_h5_fail(reader, name, "the value at [%zu, %zu] %s (%g)", at / layout.shape[1],
                   at % layout.shape[1], cause, value);
    } else {
        im_h5_fail(reader, name, "the value at [%zu] %s (%g)", at, cause, value);
    }
}

/* Finite and not negative. */
static double *read_amounts(im_h5_reader *reader, const char *name, im_layout layout)
{
    double *values = im_h5_numbers(reader, name, layout);
    for (size_t i = 0; values != NULL && i < im_layout_length(&layout); i++) {
        if (!(values[i] >= 0.0 && isfinite(values[i]))) {
            refuse_value(reader, name, layout, i, values[i]);
            return NULL;
        }
    }
    return values;
}

static im_layout row_of(size_t length)
{
    return im_vector(length, NULL, NULL);
}

static im_layout table_of(size_t rows, size_t columns)
{
    return im_matrix(rows, NULL, columns, NULL, NULL);
}

im_layout im_densities_layout(const im_densities *densities, size_t length, const char *axis,
                              const char *units)
{
    return densities->patches > 0 ? im_matrix(densities->patches, "patch", length, axis, units)
                                  : im_vector(length, axis, units);
}

double *im_hazard_read(im_h5_reader *reader, const char *name, im_grid grid)
{
    double *hazard = im_h5_numbers(reader, name, row_of(grid.ages));
    if (hazard != NULL && isnan(hazard[grid.ages - 1])) {
        hazard[grid.ages - 1] = INFINITY; /* as a result has it at a pole */
    }
    for (size_t i = 0; hazard != NULL && i < grid.ages; i++) {
        if (!(hazard[i] >= 0.0) || (isinf(hazard[i]) && i + 1 < grid.ages)) {
            refuse_value(reader, name, row_of(grid.ages), i, hazard[i]);
        }
    }
    return hazard;
}

static void require_even(im_h5_reader *reader, const char *name, const double *points, size_t count,
                         double first, double step)
{
    for (size_t i = 0; points != NULL && i < count; i++) {
        const double expected = first + (double)i * step;
        if (!(fabs(points[i] - expected) <= GRID_SLACK * step)) {
            im_h5_fail(reader, name,
                       "the grid is uneven: [%zu] is %.9g, but steps of %.9g from %g give %.9g", i,
                       points[i], step, first, expected);
        }
    }
}

im_grid im_grid_read(im_h5_reader *reader, const char *name)
{
    const im_layout layout = im_h5_shape(reader, name);
    const size_t ages = im_layout_length(&layout);
    if (ages < IM_FEWEST_AGES || ages > IM_MOST_AGES) {
        im_h5_fail(reader, name, "has %zu ages; there must be from %d to %d", ages, IM_FEWEST_AGES,
                   IM_MOST_AGES);
    }
    const double *age = read_amounts(reader, name, row_of(ages));
    if (age == NULL) {
        return (im_grid){0};
    }
    /* The last age gives the step most precisely, unless it is the one that is wrong. */
    const double overall = age[ages - 1] / (double)(ages - 1);
    const double step =
        fabs(age[1] - overall) <= 1e-6 * overall || age[2] != 2.0 * age[1] ? overall : age[1];
    if (age[0] != 0.0 || !(step > 0.0) || age[ages - 1] > IM_OLDEST_AGE) {
        im_h5_fail(reader, name, "must rise from 0 to at most %d years, but runs from %g to %g",
                   IM_OLDEST_AGE, age[0], age[ages - 1]);
    }
    require_even(reader, name, age, ages, 0.0, step);
    return (im_grid){step, ages};
}

static size_t read_steps(im_h5_reader *reader, const char *name, im_grid grid)
{
    const double years = im_h5_number(reader, name);
    size_t steps = 0;
    if (!(years > 0.0 && years / grid.step <= IM_MOST_STEPS)) {
        im_h5_fail(reader, name, "must be positive and at most %d steps, but is %g", IM_MOST_STEPS,
                   years);
    } else if (!im_whole_steps(years, grid.step, &steps) || steps == 0) {
        im_h5_fail(reader, name,
                   "%.9g is not a whole number of steps of %.9g; a step of %.9g would do", years,
                   grid.step, im_common_step(years, years, grid.step));
    }
    return im_h5_ok(reader) ? steps : 0;
}

static im_run read_run(im_h5_reader *reader, const char *name, im_grid grid)
{
    const im_layout layout = im_h5_shape(reader, name);
    const size_t count = im_layout_length(&layout);
    const double *age = read_amounts(reader, name, row_of(count));
    if (age == NULL) {
        return (im_run){0};
    }
    const double first = count > 0 ? round(age[0] / grid.step) : 0.0;
    if (count < 2 || first + (double)count > (double)grid.ages) {
        im_h5_fail(reader, name, "must be a run of at least two of the ages in /age");
        return (im_run){0};
    }
    require_even(reader, name, age, count, first * grid.step, grid.step);
    return (im_run){(size_t)first, count};
}

static im_two_sex *read_model(im_h5_reader *reader, im_grid grid)
{
    im_two_sex model = {0};
    im_h5_choice(reader, "model@kind", im_model_name(IM_TWO_SEX));
    model.law = (im_mating_law)im_h5_choice(reader, "model@mating", "bilinear|harmonic");
    model.gestation = read_steps(reader, "model@gestation", grid);
    if (model.gestation + 1 >= grid.ages || (model.gestation + 1) * grid.ages > IM_MOST_HISTORY) {
        im_h5_fail(reader, "model@gestation",
                   "must be shorter than the ages, and give a history of "
                   "at most %d values",
                   IM_MOST_HISTORY);
    }
    model.fathers = read_run(reader, "model/father_age", grid);
    model.mothers = read_run(reader, "model/mother_age", grid);
    const im_layout by_ages = table_of(model.fathers.count, model.mothers.count);
    model.k = read_amounts(reader, "model/k", by_ages);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const char *beta = named(reader, "model/beta_", sex);
        const im_layout found = im_h5_shape(reader, beta);
        if (im_layout_length(&found) == 1) {
            const double *constant = read_amounts(reader, beta, im_scalar(NULL));
            model.beta[sex].constant = constant != NULL ? *constant : 0.0;
        } else {
            model.beta[sex].by_ages = read_amounts(reader, beta, by_ages);
        }
        model.fetal[sex] =
            read_amounts(reader, named(reader, "model/fetal_", sex), row_of(model.gestation + 1));
    }
    return im_pool_copy(reader->pool, &model, 1, sizeof model);
}

/* A census of all females with births needs no model. It may carry one all the same; that counts
 * only if the history is the model's, of several rows. */
static bool needs_model(im_h5_reader *reader, const im_densities *densities)
{
    if (densities->kind != IM_TWO_SEX) {
        return false;
    }
    const bool has_model = im_h5_has(reader, "model@mating") || im_h5_has(reader, "model/k");
    const bool has_births = im_h5_has(reader, "births");
    const bool has_females = im_h5_has(reader, "census/female");
    if (has_births && (densities->all_females || !has_females)) {
        const im_layout history =
            im_h5_shape(reader, has_females ? "history/female" : "history/male");
        return has_model && history.rank == 2 && history.shape[0] > 1;
    }
    if (!im_h5_has(reader, "model")) {
        im_h5_fail(reader, "model",
                   "missing; only a census of all females with /births can do without");
    }
    return true;
}

static void read_sex(im_h5_reader *reader, int sex, im_densities *densities)
{
    const im_grid grid = densities->grid;
    const char *census = named(reader, "census/", sex);
    const char *history = named(reader, "history/", sex);
    const char *births = named(reader, "births/", sex);
    const char *known = named(reader, "known/", sex);
    if (densities->model == NULL && !im_h5_has(reader, census) && !im_h5_has(reader, history)) {
        return; /* a population of one sex */
    }
    const im_layout by_age = im_densities_layout(densities, grid.ages, NULL, NULL);
    if (densities->patches == 0 && im_h5_has(reader, known)) {
        densities->known[sex] = im_hazard_read(reader, known, grid);
    }
    if (densities->known[sex] == NULL || im_h5_has(reader, census)) {
        densities->census[sex] = read_amounts(reader, census, by_age);
    }
    densities->history[sex] =
        read_amounts(reader, history,
                     table_of(im_history_rows(densities) * im_populations(densities), grid.ages));
    if (densities->model == NULL || im_h5_has(reader, births)) {
        densities->births[sex] = read_amounts(
            reader, births, im_densities_layout(densities, densities->interval + 1, NULL, NULL));
    }
    const char *crowding = named(reader, "model/crowding_", sex);
    if (densities->kind != IM_TWO_SEX && im_h5_has(reader, crowding)) {
        densities->crowding[sex] = read_amounts(reader, crowding, by_age);
    }
}

static void read_patches(im_h5_reader *reader, im_densities *densities)
{
    const im_layout found = im_h5_shape(reader, "census/female");
    const size_t longest =
        densities->grid.ages > densities->interval ? densities->grid.ages : densities->interval;
    if (found.rank != 2 || found.shape[0] < 1 || found.shape[0] > IM_MOST_PATCHES ||
        found.shape[0] * longest > IM_MOST_VALUES) {
        im_h5_fail(reader, "census/female", "must have a row for each of 1 to %d patches",
                   IM_MOST_PATCHES);
        return;
    }
    if (im_h5_has(reader, "census/male") || im_h5_has(reader, "history/male")) {
        im_h5_fail(reader, "census/male", "a census of patches counts one sex, as female");
    }
    densities->patches = found.shape[0];
    if (im_h5_has(reader, "model/emigration")) {
        densities->emigration = read_amounts(reader, "model/emigration",
                                             table_of(densities->patches, densities->grid.ages));
    }
}

static void read_kind(im_h5_reader *reader, im_densities *densities)
{
    if (im_h5_has(reader, "model@kind")) {
        densities->kind = (im_model_kind)im_h5_choice(reader, "model@kind", IM_MODEL_KINDS);
    }
    if (densities->kind != IM_TWO_SEX && im_h5_has(reader, "census/female") &&
        !densities->all_females) {
        im_h5_fail(reader, "census@females", "must be total for a model of kind %s",
                   im_model_name(densities->kind));
    }
    if (densities->kind == IM_PATCHES) {
        read_patches(reader, densities);
    } else if (densities->kind == IM_RESTORATION) {
        densities->mixed_females =
            !im_h5_has(reader, "model@female_mortality") ||
            im_h5_choice(reader, "model@female_mortality", "common|by state") == 1;
    }
}

void im_densities_read(im_h5_reader *reader, im_densities *densities)
{
    const im_grid grid = im_grid_read(reader, "age");
    *densities = (im_densities){.grid = grid, .interval = read_steps(reader, "@interval", grid)};
    if (!im_h5_has(reader, "census/male") && !im_h5_has(reader, "census/female")) {
        im_h5_fail(reader, "census/male", "missing");
    }
    if (im_h5_has(reader, "census/female")) {
        densities->all_females = im_h5_choice(reader, "census@females", "nonpregnant|total") == 1;
    }
    read_kind(reader, densities);
    if (needs_model(reader, densities)) {
        densities->model = read_model(reader, grid);
    }
    const size_t rows = im_history_rows(densities);
    if (densities->model != NULL || im_h5_has(reader, "history/time")) {
        require_even(reader, "history/time", im_h5_numbers(reader, "history/time", row_of(rows)),
                     rows, -im_grid_age(grid, rows - 1), grid.step);
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        read_sex(reader, sex, densities);
    }
    if (densities->known[IM_MALE] != NULL && densities->known[IM_FEMALE] != NULL) {
        im_h5_fail(reader, "known", "gives both sexes, which leaves nothing to recover");
    }
}

static void record_model(const im_two_sex *model, im_grid grid, im_record *record)
{
    im_record_text(record, LAWS[model->law], "model@mating");
    im_record_number(record, im_grid_age(grid, model->gestation), "years", "model@gestation");
    im_record_axis(record, im_grid_age(grid, model->fathers.first), grid.step, model->fathers.count,
                   "years", "model/father_age");
    im_record_axis(record, im_grid_age(grid, model->mothers.first), grid.step, model->mothers.count,
                   "years", "model/mother_age");
    im_layout by_ages =
        im_matrix(model->fathers.count, "model/father_age", model->mothers.count,
                  "model/mother_age", model->law == IM_BILINEAR ? "1/(person year)" : "1/year");
    im_record_borrow(record, model->k, by_ages, "model/k");
    by_ages.units = "persons";
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_offspring *beta = &model->beta[sex];
        im_record_array(record, beta->by_ages != NULL ? beta->by_ages : &beta->constant,
                        beta->by_ages != NULL ? by_ages : im_scalar(by_ages.units), "model/beta_%s",
                        im_sex_name(sex));
        im_record_array(record, model->fetal[sex],
                        im_vector(model->gestation + 1, "history/time", "1/year"), "model/fetal_%s",
                        im_sex_name(sex));
    }
}

static void record_kind(const im_densities *densities, im_record *record)
{
    const im_layout loss = im_densities_layout(densities, densities->grid.ages, "age", "1");
    if (densities->kind != IM_TWO_SEX || densities->model != NULL) {
        im_record_text(record, im_model_name(densities->kind), "model@kind");
    }
    if (densities->kind == IM_RESTORATION) {
        im_record_text(record, densities->mixed_females ? "by state" : "common",
                       "model@female_mortality");
    }
    if (densities->patches > 0) {
        im_record_axis(record, 1.0, 1.0, densities->patches, "1", "patch");
    }
    for (int sex = 0; sex < IM_SEXES; sex++) {
        im_record_array(record, densities->crowding[sex], loss, "model/crowding_%s",
                        im_sex_name(sex));
    }
    im_record_array(record, densities->emigration, loss, "model/emigration");
}

void im_densities_record(const im_densities *densities, im_record *record)
{
    const im_grid grid = densities->grid;
    const size_t rows = im_history_rows(densities);
    const size_t times = densities->interval + 1;
    im_record_number(record, im_grid_age(grid, densities->interval), "years", "@interval");
    im_record_axis(record, 0.0, grid.step, grid.ages, "years", "age");
    im_record_axis(record, 0.0 - im_grid_age(grid, rows - 1), grid.step, rows, "years",
                   "history/time");
    im_record_text(record, FEMALES[densities->all_females], "census@females");
    if (densities->births[IM_MALE] != NULL || densities->births[IM_FEMALE] != NULL) {
        im_record_axis(record, 0.0, grid.step, times, "years", "births/time");
    }
    record_kind(densities, record);
    const im_layout by_age = im_densities_layout(densities, grid.ages, "age", "persons/year");
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const char *name = im_sex_name(sex);
        im_record_array(record, densities->census[sex], by_age, "census/%s", name);
        im_record_array(record, densities->history[sex],
                        densities->patches > 0
                            ? by_age
                            : im_matrix(rows, "history/time", grid.ages, "age", "persons/year"),
                        "history/%s", name);
        im_record_array(record, densities->births[sex],
                        im_densities_layout(densities, times, "births/time", "persons/year"),
                        "births/%s", name);
        im_record_array(record, densities->known[sex], im_vector(grid.ages, "age", "1/year"),
                        "known/%s", name);
    }
    if (densities->model != NULL) {
        record_model(densities->model, grid, record);
    }
}
