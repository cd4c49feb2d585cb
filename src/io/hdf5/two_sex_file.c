#include "io/hdf5/two_sex_file.h"

#include "core/densities.h"
#include "core/limits.h"
#include "io/hdf5/gridded.h"

#include <math.h>

static const char *const LAWS[] = {"bilinear", "harmonic"};

static im_run read_run(im_h5_reader *reader, const char *name, im_grid grid)
{
    const im_layout layout = im_h5_shape(reader, name);
    const size_t count = im_layout_length(&layout);
    const double *age = im_amounts_read(reader, name, im_row_of(count));
    if (age == NULL) {
        return (im_run){0};
    }
    const double first = count > 0 ? round(age[0] / grid.step) : 0.0;
    if (count < 2 || first + (double)count > (double)grid.ages) {
        im_h5_fail(reader, name, "must be a run of at least two of the ages in /age");
        return (im_run){0};
    }
    im_require_even(reader, name, age, count, first * grid.step, grid.step);
    return (im_run){(size_t)first, count};
}

im_two_sex *im_two_sex_read(im_h5_reader *reader, im_grid grid)
{
    im_two_sex model = {0};
    im_h5_choice(reader, "model@kind", im_model_name(IM_TWO_SEX));
    model.law = (im_mating_law)im_h5_choice(reader, "model@mating", "bilinear|harmonic");
    model.gestation = im_steps_read(reader, "model@gestation", grid);
    if (model.gestation + 1 >= grid.ages || (model.gestation + 1) * grid.ages > IM_MOST_HISTORY) {
        im_h5_fail(reader, "model@gestation",
                   "must be shorter than the ages, and give a history of "
                   "at most %d values",
                   IM_MOST_HISTORY);
    }
    model.fathers = read_run(reader, "model/father_age", grid);
    model.mothers = read_run(reader, "model/mother_age", grid);
    const im_layout by_ages = im_table_of(model.fathers.count, model.mothers.count);
    model.k = im_amounts_read(reader, "model/k", by_ages);
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const char *beta = im_h5_of_sex(reader, "model/beta_", sex);
        const im_layout found = im_h5_shape(reader, beta);
        if (im_layout_length(&found) == 1) {
            const double *constant = im_amounts_read(reader, beta, im_scalar(NULL));
            model.beta[sex].constant = constant != NULL ? *constant : 0.0;
        } else {
            model.beta[sex].by_ages = im_amounts_read(reader, beta, by_ages);
        }
        model.fetal[sex] = im_amounts_read(reader, im_h5_of_sex(reader, "model/fetal_", sex),
                                           im_row_of(model.gestation + 1));
    }
    return im_pool_copy(reader->pool, &model, 1, sizeof model);
}

void im_two_sex_record(const im_two_sex *model, im_grid grid, im_record *record)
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
