#include "inverse/fit/model_table.h"

#include "inverse/fit/model_coefficients.h"
#include "numerics/gsl_errors.h"

#include <gsl/gsl_interp.h>

enum { NODES = IM_MODEL_GROUPS - 1 }; /* infancy stands apart from the spline */

/* The age whose rate equals the group's: below the middle where deaths crowd the lower end. */
static double node_age(size_t node)
{
    if (node == 0) {
        return 2.2;
    }
    return 2.0 + 5.0 * (double)node - (node == NODES - 1 ? 0.35 : node == NODES - 2 ? 0.2 : 0.0);
}

/* A natural cubic spline on the stretched axis. It goes on straight beyond the last group, which
 * closes the table with a logistic curve. */
static void to_single_ages(gsl_interp *spline, const double *grouped, double *single)
{
    double node[NODES];
    for (size_t i = 0; i < NODES; i++) {
        node[i] = im_stretched_age(node_age(i));
    }
    gsl_interp_init(spline, node, grouped + 1, NODES);
    single[0] = grouped[0];
    for (size_t age = 1; age < IM_AGES; age++) {
        const double at = im_stretched_age((double)age);
        const double inside = fmin(fmax(at, node[0]), node[NODES - 1]);
        single[age] =
            gsl_interp_eval(spline, node, grouped + 1, inside, NULL) +
            gsl_interp_eval_deriv(spline, node, grouped + 1, inside, NULL) * (at - inside);
    }
}

/* ln(under 15 / 15 and over) in the first census; not finite if the census does not tell. */
static double youth(const im_counts *counts)
{
    double children = 0.0;
    double all = 0.0;
    for (int sex = 0; sex < IM_SEXES; sex++) {
        const im_bins *bins = &counts->population[IM_FIRST][sex];
        if (im_counts_have(counts, sex)) {
            const bool whole = bins->bin[bins->count - 1].upper >= 75.0;
            children += whole ? im_bins_between(bins, 0.0, 15.0) : NAN;
            all += im_bins_total(bins) - bins->unknown;
        }
    }
    return log(children / (all - children));
}

static void centre_level(im_model_table *model, double young)
{
    const double caution = 1.2; /* the tables come from few countries */
    const im_level_line line = IM_LEVEL_BY_YOUTH;
    const bool known = isfinite(young);
    const double spread = caution * (known ? line.spread : 1.0);
    model->level_mean = known ? fmax(-2.0, fmin(2.0, line.intercept + line.slope * young)) : 0.0;
    model->level_variance = spread * spread;
}

/* Real tables stray less from the model in old age than in youth. */
static double departure_size(size_t age)
{
    return 0.5 + 0.5 / (1.0 + exp(((double)age - 50.0) / 10.0));
}

/* Makeham's constant shows where other mortality is least. */
static double constant_term_shape(size_t age)
{
    return age == 0 ? 0.0 : 2.0 * exp(-(double)age / 30.0);
}

static void set_both_sexes(im_dense covariance, size_t x, size_t y, double same, double opposite)
{
    for (int sex = 0; sex < IM_SEXES; sex++) {
        double *row = im_dense_row(covariance, im_unknown(sex, x));
        row[im_unknown(sex, y)] = same;
        row[im_unknown(1 - sex, y)] = opposite;
    }
}

/* Matern's correlation of order 5/2: a formula is smoother than a real table. */
static double smoother_matern(double distance)
{
    const double scaled = sqrt(5.0) * fabs(distance);
    return (1.0 + scaled + scaled * scaled / 3.0) * exp(-scaled);
}

/* The ranges are on the stretched axis, where 1 is about ten years among adults. */
static void fill_departures(im_model_table *model)
{
    double axis[IM_AGES], size[IM_AGES], constant[IM_AGES];
    for (size_t age = 0; age < IM_AGES; age++) {
        axis[age] = im_stretched_age((double)age);
        size[age] = departure_size(age);
        constant[age] = constant_term_shape(age);
    }
    for (size_t x = 0; x < IM_AGES; x++) {
        for (size_t y = 0; y < IM_AGES; y++) {
            const double distance = axis[x] - axis[y];
            const double usual = size[x] * size[y] * im_matern(distance / 3.0);
            const double any = size[x] * size[y] * smoother_matern(distance / 2.0) +
                               (x + y == 0 ? 1.0 : constant[x] * constant[y]);
            set_both_sexes(model->departure[IM_USUAL_DEPARTURE], x, y, usual, 0.75 * usual);
            set_both_sexes(model->departure[IM_ANY_DEPARTURE], x, y, any, 0.85 * any);
        }
    }
}

im_status im_model_table_init(im_model_table *model, im_pool *pool, const im_counts *counts,
                              im_error *error)
{
    model->shape = im_dense_alloc(pool, IM_MODEL_SHAPES, IM_UNKNOWNS);
    model->pattern_covariance = im_dense_alloc(pool, IM_UNKNOWNS, IM_UNKNOWNS);
    for (int kind = 0; kind < IM_DEPARTURE_KINDS; kind++) {
        model->departure[kind] = im_dense_alloc(pool, IM_UNKNOWNS, IM_UNKNOWNS);
    }
    im_gsl_return_errors();
    gsl_interp *spline = pool->failed ? NULL : gsl_interp_alloc(gsl_interp_cspline, NODES);
    if (spline == NULL) {
        return im_fail_memory(error);
    }
    for (size_t k = 0; k < IM_MODEL_SHAPES; k++) {
        double *shape = im_dense_row(model->shape, k);
        for (int sex = 0; sex < IM_SEXES; sex++) {
            to_single_ages(spline, IM_MODEL_COEFFICIENTS[k][sex], shape + im_unknown(sex, 0));
        }
        if (k >= IM_FIRST_PATTERN) {
            im_dense_add_outer(model->pattern_covariance, 1.0, shape, shape);
        }
    }
    gsl_interp_free(spline);
    centre_level(model, youth(counts));
    fill_departures(model);
    return IM_OK;
}

void im_model_table_curve(const im_model_table *model, double level, double *logits,
                          double *tangent)
{
    const double *centre = im_dense_row(model->shape, IM_CENTRE);
    const double *slope = im_dense_row(model->shape, IM_SLOPE);
    const double *bend = im_dense_row(model->shape, IM_BEND);
    const double arc = hypot(1.0, level);
    for (size_t i = 0; i < IM_UNKNOWNS; i++) {
        logits[i] = centre[i] + level * slope[i] + (arc - 1.0) * bend[i];
        tangent[i] = slope[i] + level / arc * bend[i];
    }
}
