#include "model/two_sex/population.h"

#include "model/transport.h"
#include "numerics/quadrature.h"
#include "numerics/vectorised.h"

#include <string.h>

/* An array whose indices begin at -before. */
static double *with_margin(im_pool *pool, size_t before, size_t count)
{
    double *values = im_pool_doubles(pool, before + count);
    return values != NULL ? values + before : NULL;
}

/* Each row has `margin` columns of zeros before those of the cohorts. */
static im_women_tables tables_for(const im_two_sex *model, im_cohorts cohorts, size_t margin,
                                  im_pool *pool)
{
    cohorts.stride = margin + cohorts.count;
    const size_t values = im_conception_rows(model) * cohorts.stride - margin;
    return (im_women_tables){cohorts,
                             im_pool_doubles(pool, (model->gestation + 1) * cohorts.stride),
                             with_margin(pool, margin, values), with_margin(pool, margin, values)};
}

im_population im_population_of(const im_two_sex *model, im_grid grid, im_pool *pool)
{
    const size_t gestation = model->gestation;
    const size_t rows = gestation + 1;
    const im_cohorts all = {.age = -(ptrdiff_t)gestation, .count = gestation + grid.ages};
    im_population people = {.model = model,
                            .grid = grid,
                            .fertile =
                                tables_for(model, im_fertile_cohorts(model, all), gestation, pool),
                            .twin = tables_for(model, (im_cohorts){.count = 1}, 0, pool)};
    for (int sex = 0; sex < IM_SEXES; sex++) {
        people.surviving[sex] = im_pool_doubles(pool, grid.ages);
        people.staying[sex] = im_pool_doubles(pool, rows * grid.ages);
        people.size[sex] = with_margin(pool, gestation, grid.ages);
        people.alive[sex] = with_margin(pool, gestation, grid.ages);
        people.density[sex] = im_pool_doubles(pool, rows * grid.ages);
        people.younger[sex] = im_pool_doubles(pool, rows);
        people.remainder[sex] = im_pool_doubles(pool, rows);
    }
    return people;
}

IM_VECTORISED static void set_mortality(im_population *people, int sex, const double *cumulative)
{
    const size_t ages = people->grid.ages;
    double *restrict surviving = people->surviving[sex];
    double *staying = people->staying[sex];
    for (size_t age = 0; age < ages; age++) {
        surviving[age] = im_survival(people->grid, cumulative, age, age + 1);
        staying[age] = 1.0;
    }
    for (size_t row = 1; row <= people->model->gestation; row++, staying += ages) {
        staying[ages] = 1.0;
        for (size_t age = 1; age < ages; age++) {
            staying[ages + age] = staying[age - 1] * surviving[age - 1];
        }
    }
}

/* The fertile cohorts' conceptions in the strip before, in the columns that they have now. */
static double *earlier_conceptions(const im_population *people)
{
    return people->fertile.earlier - people->model->gestation;
}

void im_population_start(im_population *people, double *const history[IM_SEXES],
                         double *const cumulative[IM_SEXES], const im_strip *strip)
{
    const size_t gestation = people->model->gestation;
    const size_t ages = people->grid.ages;
    people->start = 0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        set_mortality(people, sex, cumulative[sex]);
        memcpy(people->size[sex], history[sex] + gestation * ages, ages * sizeof(double));
        for (ptrdiff_t age = -(ptrdiff_t)gestation; age < (ptrdiff_t)ages; age++) {
            people->alive[sex][age] = 1.0;
        }
    }
    im_cohorts_history(strip, people->fertile.cohorts, history[IM_FEMALE],
                       people->surviving[IM_FEMALE], earlier_conceptions(people));
    memset(people->twin.earlier, 0, im_conception_rows(people->model) * sizeof(double));
}

void im_population_admit(im_population *people, int sex, const double *births)
{
    const size_t rows = people->model->gestation + 1;
    const double *from_birth = people->staying[sex] + (rows - 1) * people->grid.ages;
    if (people->start == 0) {
        people->twin_size[sex] = births[0];
    }
    for (size_t row = 0; row < rows; row++) {
        if (row > 0) {
            people->size[sex][-(ptrdiff_t)row] = births[row];
        }
        /* In the first two strips the newborn are a piece of their own (ages.h), at first only a
         * few nodes long. Its error would be of third order, and second in the recovered hazard. */
        people->remainder[sex][row] =
            people->start < rows
                ? im_convolution_remainder(births, from_birth, rows, row, people->grid.step)
                : 0.0;
    }
}

void im_population_hold_women(im_population *people)
{
    const im_cohorts fertile = people->fertile.cohorts;
    for (size_t row = 0; row <= people->model->gestation; row++) {
        memcpy(people->fertile.nonpregnant + row * fertile.stride,
               people->size[IM_FEMALE] + fertile.age, fertile.count * sizeof(double));
        people->twin.nonpregnant[row] = people->twin_size[IM_FEMALE];
    }
}

void im_population_advance_women(im_population *people, const im_strip *strip)
{
    const im_women_tables *fertile = &people->fertile;
    const im_women_tables *twin = &people->twin;
    im_cohorts_advance(strip, fertile->cohorts, people->size[IM_FEMALE] + fertile->cohorts.age,
                       earlier_conceptions(people), fertile->nonpregnant, fertile->conceptions);
    const im_cohorts one =
        im_fertile_cohorts(people->model, (im_cohorts){(ptrdiff_t)people->start, 1, 1});
    if (one.count > 0) {
        im_cohorts_advance(strip, one, &people->twin_size[IM_FEMALE], twin->earlier,
                           twin->nonpregnant, twin->conceptions);
        return;
    }
    for (size_t row = 0; row < im_conception_rows(people->model); row++) {
        twin->conceptions[row] = 0.0;
    }
    for (size_t row = 0; row <= people->model->gestation; row++) {
        twin->nonpregnant[row] = people->twin_size[IM_FEMALE];
    }
}

/* At the ages from `first` to below `end`, of the cohorts whose sizes begin at `size`. */
IM_VECTORISED static void lay_out_row(im_population *people, int sex, size_t row, size_t first,
                                      size_t end, const double *restrict size)
{
    const size_t at = row * people->grid.ages + first;
    const double *restrict alive = people->alive[sex] + ((ptrdiff_t)first - (ptrdiff_t)row);
    const double *restrict staying = people->staying[sex] + at;
    double *restrict density = people->density[sex] + at;
    for (size_t i = 0; i < end - first; i++) {
        density[i] = size[i] * alive[i] * staying[i];
    }
}

static size_t clamp(ptrdiff_t age, im_run ages)
{
    const size_t end = ages.first + ages.count;
    return age < (ptrdiff_t)ages.first ? ages.first : (size_t)age > end ? end : (size_t)age;
}

void im_population_lay_out(im_population *people, int sex, im_run ages)
{
    const im_cohorts fertile = people->fertile.cohorts;
    const size_t end = ages.first + ages.count;
    for (size_t row = 0; row <= people->model->gestation; row++) {
        const double *size = people->size[sex] - row;
        const ptrdiff_t youngest = fertile.age + (ptrdiff_t)row;
        const size_t from = sex == IM_FEMALE ? clamp(youngest, ages) : end;
        const size_t to = sex == IM_FEMALE ? clamp(youngest + (ptrdiff_t)fertile.count, ages) : end;
        lay_out_row(people, sex, row, ages.first, from, size + ages.first);
        if (from < to) {
            lay_out_row(people, sex, row, from, to,
                        people->fertile.nonpregnant + row * fertile.stride +
                            ((ptrdiff_t)from - youngest));
        }
        lay_out_row(people, sex, row, to, end, size + to);

        const size_t age = people->start + row;
        people->younger[sex][row] =
            age < people->grid.ages
                ? (sex == IM_MALE ? people->twin_size[sex] : people->twin.nonpregnant[row]) *
                      people->alive[sex][people->start] *
                      people->staying[sex][row * people->grid.ages + age]
                : 0.0;
    }
}

im_profiles im_population_profiles(const im_population *people, int sex)
{
    return (im_profiles){people->density[sex], people->younger[sex], people->remainder[sex],
                         people->start};
}

void im_population_pregnant(const im_population *people, const im_strip *strip, size_t row,
                            double *pregnant)
{
    const im_cohorts fertile = people->fertile.cohorts;
    for (size_t age = 0; age < people->grid.ages; age++) {
        const im_cohorts cohort = {(ptrdiff_t)age - (ptrdiff_t)row, 1, fertile.stride};
        const size_t column = (size_t)(cohort.age - fertile.age); /* wraps if below */
        pregnant[age] =
            column < fertile.count
                ? people->alive[IM_FEMALE][cohort.age] *
                      people->staying[IM_FEMALE][row * people->grid.ages + age] *
                      im_cohort_pregnant(strip, cohort, row, earlier_conceptions(people) + column,
                                         people->fertile.conceptions + column)
                : 0.0;
    }
}

static void swap_conceptions(im_women_tables *tables)
{
    double *spare = tables->earlier;
    tables->earlier = tables->conceptions;
    tables->conceptions = spare;
}

void im_population_next_strip(im_population *people)
{
    const size_t gestation = people->model->gestation;
    const size_t ages = people->grid.ages;
    const im_cohorts fertile = people->fertile.cohorts;
    memcpy(people->size[IM_FEMALE] + fertile.age,
           people->fertile.nonpregnant + gestation * fertile.stride,
           fertile.count * sizeof(double));
    people->twin_size[IM_FEMALE] = people->twin.nonpregnant[gestation];
    for (int sex = 0; sex < IM_SEXES; sex++) {
        double *alive = people->alive[sex];
        memmove(people->size[sex], people->size[sex] - gestation, ages * sizeof(double));
        memmove(alive, alive - gestation, ages * sizeof(double));
        for (size_t age = 0; age < ages; age++) {
            alive[age] *= people->staying[sex][gestation * ages + age];
        }
    }
    swap_conceptions(&people->fertile);
    swap_conceptions(&people->twin);
    people->start += gestation;
}
