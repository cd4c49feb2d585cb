#include "numerics/variance_components.h"

#include <math.h>
#include <string.h>

void im_components_init(im_components *components, im_pool *pool, im_state_space *model)
{
    const size_t blocks = model->stages + 1;
    const size_t count = model->stride;
    const size_t largest = model->by_datum.columns;
    *components = (im_components){
        .model = model,
        .persistence = im_pool_doubles(pool, blocks),
        .information = im_dense_alloc(pool, model->stages * model->window, model->window),
        .diagonal = im_dense_alloc(pool, blocks * count, count),
        .coupling = im_dense_alloc(pool, blocks * count, count),
        .by_scale = im_pool_doubles(pool, model->window * largest * (2 * largest + 2)),
    };
    im_dense *const by_block[] = {&components->centre,   &components->log_scale,
                                  &components->variance, &components->gradient,
                                  &components->move,     &components->earlier_move,
                                  &components->damping};
    im_dense *const squares[] = {&components->covariance, &components->precision,
                                 &components->square[0], &components->square[1]};
    for (size_t k = 0; k < sizeof by_block / sizeof(im_dense *); k++) {
        *by_block[k] = im_dense_alloc(pool, blocks, count);
    }
    for (size_t k = 0; k < sizeof squares / sizeof(im_dense *); k++) {
        *squares[k] = im_dense_alloc(pool, count, count);
    }
}

static double persistence_of(const im_components *components, size_t block)
{
    return block > 0 && block < components->centre.rows ? components->persistence[block] : 0.0;
}

/* The variance of a block given the one before, as a share of its own. */
static double renewed(const im_components *components, size_t block)
{
    return 1.0 - persistence_of(components, block) * persistence_of(components, block);
}

bool im_components_start(im_components *components)
{
    const im_dense centre = components->centre;
    im_dense_copy(components->log_scale, centre);
    im_dense_copy(components->precision, components->covariance);
    const double log_determinant = im_dense_invert(components->precision);
    components->log_determinant = 0.0;
    for (size_t b = 0; b < centre.rows; b++) {
        components->log_determinant -=
            log_determinant + (double)centre.columns * log(renewed(components, b));
    }
    for (size_t k = 0; k < centre.rows * centre.columns; k++) {
        components->damping.values[k] = 1.0;
    }
    return isfinite(components->log_determinant);
}

/* What one scale contributes to a stage's data: a covariance C and a mean m. */
typedef struct {
    im_dense product, transposed; /* D C, for the stage's precision D; and C D */
    double *mean, *weighted_mean; /* m and D m */
} contribution;

static contribution contribution_at(const im_components *components, size_t scale, size_t size)
{
    double *at = components->by_scale + scale * size * (2 * size + 2);
    double *vectors = at + 2 * size * size;
    return (contribution){
        {size, size, at}, {size, size, at + size * size}, vectors, vectors + size};
}

/* Returns false if the scale is not used at this stage. */
static bool find_contribution(const im_components *components, const im_stage *stage, size_t scale)
{
    const im_state_space *model = components->model;
    const contribution own = contribution_at(components, scale, stage->size);
    const im_dense covariance = own.transposed;
    bool used = false;
    im_dense_clear(covariance);
    memset(own.mean, 0, stage->size * sizeof(double));
    for (size_t first = 0, end = 0; first < model->states; first = end) {
        while (end < model->states && model->scale[end] == model->scale[first]) {
            end++;
        }
        if (model->scale[first] == scale) {
            const im_dense loading = im_dense_rows(stage->scaled, first, end - first);
            im_dense_add_product(covariance, 1.0, loading, loading, IM_LEFT_TRANSPOSED);
            im_dense_add_transposed(own.mean, 1.0, loading, model->mean + first);
            used = true;
        }
    }
    for (size_t k = 0; k < model->parts; k++) {
        if (model->part_scale[k] == scale) {
            im_dense_add(covariance, exp(2.0 * stage->log_scale[scale]), stage->part[k]);
            used = true;
        }
    }
    if (used) {
        im_dense_multiply(own.product, stage->precision, covariance, IM_AS_IS);
        im_dense_apply(own.weighted_mean, stage->precision, own.mean);
        for (size_t i = 0; i < stage->size; i++) {
            for (size_t j = 0; j < stage->size; j++) {
                im_dense_row(own.transposed, j)[i] = im_dense_row(own.product, i)[j];
            }
        }
    }
    return used;
}

/* The information between two scales is 2 trace(D C_j D C_k) + m_j' D m_k. That is exact for one
 * stage; for several it leaves out what links their data. */
static void inform_stage(const im_components *components, const im_stage *stage,
                         im_dense information)
{
    const size_t size = stage->size;
    im_dense_clear(information);
    for (size_t k = 0; k < information.rows; k++) {
        const contribution own = contribution_at(components, k, size);
        const bool used = find_contribution(components, stage, k);
        for (size_t j = k + 1; used && j-- > 0;) {
            const contribution other = contribution_at(components, j, size);
            if (j == k || im_dense_row(information, j)[j] > 0.0) {
                im_dense_row(information, k)[j] = im_dense_row(information, j)[k] =
                    2.0 * im_dense_dot(own.product.values, other.transposed.values, size * size) +
                    im_dense_dot(own.mean, other.weighted_mean, size);
            }
        }
    }
}

void im_components_inform(im_components *components)
{
    const im_state_space *model = components->model;
    for (size_t i = 0; i < model->stages; i++) {
        inform_stage(components, &model->stage[i],
                     im_dense_rows(components->information, i * model->window, model->window));
    }
}

static im_dense block_of(im_dense stacked, size_t block)
{
    return im_dense_rows(stacked, block * stacked.columns, stacked.columns);
}

/* Adds the gradient of the log prior, and returns the log prior less its constant. */
static double add_prior_gradient(const im_components *components)
{
    const size_t count = components->centre.columns;
    double *innovation = components->square[0].values;
    double *pull = components->square[1].values;
    double log_prior = 0.0;
    for (size_t b = 0; b < components->centre.rows; b++) {
        const double persistence = persistence_of(components, b);
        const double *now = im_dense_row(components->log_scale, b);
        const double *centre = im_dense_row(components->centre, b);
        double *gradient = im_dense_row(components->gradient, b);
        for (size_t k = 0; k < count; k++) {
            innovation[k] = now[k] - centre[k] -
                            (b > 0 ? persistence * ((now - count)[k] - (centre - count)[k]) : 0.0);
        }
        im_dense_apply(pull, components->precision, innovation);
        log_prior -= 0.5 * im_dense_dot(pull, innovation, count) / renewed(components, b);
        for (size_t k = 0; k < count; k++) {
            gradient[k] -= pull[k] / renewed(components, b);
            if (b > 0) {
                (gradient - count)[k] += persistence * pull[k] / renewed(components, b);
            }
        }
    }
    return log_prior;
}

/* The information of the prior and the data. `coupling` block b lies below the diagonal, in the row
 * of block b. Where a part is too small for the data, the curvature exceeds the expected
 * information by about twice the gradient; adding that share of it keeps steps from overshooting.
 */
static void assemble(const im_components *components, double gradient_share)
{
    const im_state_space *model = components->model;
    const size_t count = model->stride;
    im_dense_clear(components->diagonal);
    im_dense_clear(components->coupling);
    for (size_t b = 0; b <= model->stages; b++) {
        im_dense_add(block_of(components->diagonal, b),
                     1.0 / renewed(components, b) + 1.0 / renewed(components, b + 1) - 1.0,
                     components->precision);
        im_dense_add(block_of(components->coupling, b),
                     -persistence_of(components, b) / renewed(components, b),
                     components->precision);
    }
    for (size_t i = 0; i < model->stages; i++) {
        for (size_t j = 0; j < model->window; j++) {
            const double *row = im_dense_row(components->information, i * model->window + j);
            double *diagonal = im_dense_row(components->diagonal, i * count + j);
            for (size_t k = 0; k < count; k++) {
                diagonal[k] += row[j < count ? k : count + k];
                im_dense_row(components->coupling, i * count + j)[k] += j < count ? 0.0 : row[k];
            }
            diagonal[j < count ? j : j - count] +=
                gradient_share * fmax(model->stage[i].gradient[j], 0.0);
        }
    }
}

/* Block elimination. Each diagonal block becomes the inverse of its pivot, and each coupling block
 * its multiplier. Returns the log determinant. */
static double factor(const im_components *components)
{
    const im_dense multiplier = components->square[0];
    double log_determinant = 0.0;
    for (size_t b = 0; b < components->centre.rows; b++) {
        const im_dense pivot = block_of(components->diagonal, b);
        const im_dense coupling = block_of(components->coupling, b);
        if (b > 0) {
            im_dense_multiply(multiplier, coupling, block_of(components->diagonal, b - 1),
                              IM_AS_IS);
            im_dense_add_product(pivot, -1.0, multiplier, coupling, IM_RIGHT_TRANSPOSED);
            im_dense_copy(coupling, multiplier);
        }
        log_determinant += im_dense_invert(pivot);
    }
    return log_determinant;
}

/* The diagonal of the inverse, from the last block back. It spends the factors. */
static void find_variances(const im_components *components)
{
    const size_t blocks = components->centre.rows;
    for (size_t b = blocks; b-- > 0;) {
        const im_dense covariance = block_of(components->diagonal, b);
        if (b + 1 < blocks) {
            const im_dense multiplier = block_of(components->coupling, b + 1);
            im_dense_multiply(components->square[0], block_of(components->diagonal, b + 1),
                              multiplier, IM_AS_IS);
            im_dense_add_product(covariance, 1.0, multiplier, components->square[0],
                                 IM_LEFT_TRANSPOSED);
        }
        for (size_t k = 0; k < covariance.rows; k++) {
            im_dense_row(components->variance, b)[k] = im_dense_row(covariance, k)[k];
        }
    }
}

/* move = inverse(information) gradient. It spends the gradient. */
static void solve(const im_components *components)
{
    const size_t blocks = components->centre.rows;
    const im_dense image = im_dense_rows(components->square[0], 0, 1);
    for (size_t b = 1; b < blocks; b++) {
        im_dense_apply(image.values, block_of(components->coupling, b),
                       im_dense_row(components->gradient, b - 1));
        im_dense_add(im_dense_rows(components->gradient, b, 1), -1.0, image);
    }
    for (size_t b = blocks; b-- > 0;) {
        double *move = im_dense_row(components->move, b);
        im_dense_apply(move, block_of(components->diagonal, b),
                       im_dense_row(components->gradient, b));
        if (b + 1 < blocks) {
            im_dense_add_transposed(move, -1.0, block_of(components->coupling, b + 1),
                                    im_dense_row(components->move, b + 1));
        }
    }
}

/* No scale changes by more than a factor e, and one that swings takes ever shorter steps. */
static double take_move(const im_components *components)
{
    double largest = 0.0;
    for (size_t k = 0; k < components->move.rows * components->move.columns; k++) {
        const double move = fmax(-1.0, fmin(1.0, components->move.values[k]));
        const double earlier = components->earlier_move.values[k];
        double *damping = &components->damping.values[k];
        *damping =
            move * earlier < -0.5 * earlier * earlier ? *damping / 2.0 : fmin(1.0, 1.2 * *damping);
        components->earlier_move.values[k] = move;
        components->log_scale.values[k] += *damping * move;
        largest = fmax(largest, fabs(*damping * move));
    }
    return largest;
}

double im_components_step(im_components *components)
{
    const im_state_space *model = components->model;
    im_dense_clear(components->gradient);
    for (size_t i = 0; i < model->stages; i++) {
        im_dense_add(im_dense_rows(components->gradient, i, 2), 1.0,
                     (im_dense){2, model->stride, model->stage[i].gradient});
    }
    const double log_prior = add_prior_gradient(components);
    assemble(components, 0.0);
    components->log_evidence = model->log_likelihood + log_prior +
                               0.5 * (components->log_determinant - factor(components));
    find_variances(components);
    assemble(components, 2.0);
    if (!isfinite(factor(components)) || !isfinite(components->log_evidence)) {
        return NAN;
    }
    solve(components);
    return take_move(components);
}
