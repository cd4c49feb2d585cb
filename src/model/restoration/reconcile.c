#include "model/restoration/reconcile.h"

#include "model/restoration/formulas.h"

#include <math.h>

/* Of a step: how near to a jump or an end a formula is read. */
static const double BESIDE = 1e-8;

typedef struct {
    double difference, size;
} comparison;

static void compare(comparison *so_far, double left, double right)
{
    so_far->difference = fmax(so_far->difference, fabs(left - right));
    so_far->size = fmax(so_far->size, fmax(left, right));
}

static double density(const im_restoration *model, int state, double entry, double duration,
                      double father)
{
    return im_initial_density_at(model, state,
                                 (const double[IM_BOX_SIDES]){entry, duration, father});
}

/* (7). */
static double population_of(const im_restoration *model)
{
    double people = 0.0;
    for (int state = 0; state < IM_RESTORATION_STATES; state++) {
        const im_subject subject = {.model = model, .state = state};
        const im_box box = im_box_of_state(&subject, im_density_of_subject);
        people += model->formulas.history[state] != NULL ? im_box_integral(&box) : 0.0;
    }
    return people;
}

static double offspring_at(const void *subject, const double *point)
{
    const im_subject *about = subject;
    return im_rate_at_point(about->model, about->rate, point) *
           im_density_of_subject(subject, point);
}

/* The right side of (9). `earlier` is n(-T_z). */
static double births_of(const im_restoration *model, int sex, double earlier)
{
    const im_subject due = {model, IM_PREGNANT, model->offspring[sex]};
    im_box box = im_box_of_state(&due, offspring_at);
    const double term = box.sides[IM_AT_DURATION].to - BESIDE * model->run.grid.step;
    box.sides[IM_AT_DURATION] = (im_side_of_box){.from = term, .to = term};
    box.sides[IM_AT_SIZE] = (im_side_of_box){.from = earlier, .to = earlier};
    return im_box_integral(&box);
}

/* (10), at the centre of every cell of the parents' ages. */
static void compare_changes_of_state(const im_restoration *model, double people, comparison *sides)
{
    const double step = model->run.grid.step;
    const double gestation = (double)model->gestation * step;
    const im_subject males = {.model = model, .state = IM_MALES};
    im_box fertile = im_box_of_state(&males, im_density_of_subject);
    fertile.sides[IM_AT_ENTRY] = im_side_of_cells(model, model->fathers);
    const double suitors = im_box_integral(&fertile); /* n_y (5b) */
    for (size_t mother = 0; mother < model->mothers.count; mother++) {
        const double b = ((double)(model->mothers.first + mother) + 0.5) * step;
        const double single = density(model, IM_SINGLE, b, 0.0, 0.0);
        for (size_t father = 0; father < model->fathers.count; father++) {
            const double a = ((double)(model->fathers.first + father) + 0.5) * step;
            const double rate = im_rate_at_point(model, model->conception,
                                                 (const double[]){b, 0.0, a, 0.0, people});
            const double share =
                suitors > 0.0 ? density(model, IM_MALES, a, 0.0, 0.0) / suitors : 0.0;
            compare(&sides[IM_CONCEPTIONS], density(model, IM_PREGNANT, b, BESIDE * step, a),
                    single * share * rate);
            compare(&sides[IM_DELIVERIES],
                    density(model, IM_RECOVERING, b + gestation, BESIDE * step, a),
                    density(model, IM_PREGNANT, b, gestation - BESIDE * step, a));
        }
    }
}

/* (11), at tau_1 to tau_4. */
static void compare_across_the_ends(const im_restoration *model, comparison *sides)
{
    const im_grid grid = model->run.grid;
    for (size_t i = 0; i < 4; i++) {
        const size_t node = model->mothers.first + i % 2 * model->mothers.count +
                            i / 2 * (model->gestation + model->recovery);
        const double age = im_grid_age(grid, node);
        if (node > 0 && node + 1 < grid.ages) {
            compare(sides, density(model, IM_SINGLE, age - BESIDE * grid.step, 0.0, 0.0),
                    density(model, IM_SINGLE, age + BESIDE * grid.step, 0.0, 0.0));
        }
    }
}

void im_reconcile(const im_restoration *model, double mismatch[IM_RECONCILABLE])
{
    const im_formulas *formulas = &model->formulas;
    const double step = model->run.grid.step;
    const bool counts = formulas->past != NULL || im_rates_use_population(model->run.rates);
    const double people = counts ? population_of(model) : 0.0;
    const double ends[] = {(BESIDE - (double)model->gestation) * step, -BESIDE * step};
    double past[] = {people, people}; /* omega there */
    for (size_t i = 0; formulas->past != NULL && i < 2; i++) {
        past[i] = formulas->value(formulas->past, &ends[i]);
    }
    comparison sides[IM_RECONCILABLE] = {{0.0, 0.0}};
    compare(&sides[IM_SONS], density(model, IM_MALES, BESIDE * step, 0.0, 0.0),
            births_of(model, IM_MALE, past[0]));
    compare(&sides[IM_DAUGHTERS], density(model, IM_SINGLE, BESIDE * step, 0.0, 0.0),
            births_of(model, IM_FEMALE, past[0]));
    compare_changes_of_state(model, people, sides);
    compare_across_the_ends(model, &sides[IM_NO_JUMP]);
    compare(&sides[IM_PAST], past[1], people);
    for (size_t i = 0; i < IM_RECONCILABLE; i++) {
        mismatch[i] = sides[i].size > 0.0 ? sides[i].difference / sides[i].size : 0.0;
    }
}
