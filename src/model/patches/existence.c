#include "model/patches/existence.h"

#include "model/findings.h"
#include "numerics/gsl_errors.h"

#include <gsl/gsl_eigen.h>
#include <math.h>

/* An equilibrium is found to 1e-12, so less than this is zero. */
static const double NEGLIGIBLE = 1e-9;

/* Adds a lifetime's children to each column. `children` is workspace. */
static void add_children(im_renewal *run, im_dense matrix, double *children)
{
    const size_t cells = run->grid.ages - 1;
    for (size_t parent = 0; parent < run->lines; parent++) {
        im_renewal_maternity(run, parent, cells, children);
        for (size_t i = 0; i < cells * run->lines; i++) {
            im_dense_row(matrix, i % run->lines)[parent] += children[i];
        }
    }
}

/* Spoils the matrix. NaN if the eigenvalues are not found. */
static im_status spectral_radius(im_dense matrix, double *values, double *radius, im_error *error)
{
    im_gsl_return_errors();
    gsl_eigen_nonsymm_workspace *work = gsl_eigen_nonsymm_alloc(matrix.rows);
    if (work == NULL) {
        return im_fail_memory(error);
    }
    gsl_matrix_view view = gsl_matrix_view_array(matrix.values, matrix.rows, matrix.rows);
    gsl_vector_complex_view found = gsl_vector_complex_view_array(values, matrix.rows);
    const bool solved = gsl_eigen_nonsymm(&view.matrix, &found.vector, work) == GSL_SUCCESS;
    gsl_eigen_nonsymm_free(work);
    *radius = NAN;
    for (size_t i = 0; solved && i < matrix.rows; i++) {
        *radius = fmax(*radius, hypot(values[2 * i], values[2 * i + 1]));
    }
    return IM_OK;
}

im_status im_existence_test(im_renewal *run, im_pool *pool, im_existence *test, im_error *error)
{
    const size_t patches = run->groups;
    im_fate *migrants = ((im_patches *)run)->engine.fates + patches;
    *test = (im_existence){.patches = patches,
                           .q = im_pool_doubles(pool, patches),
                           .tau = im_dense_alloc(pool, patches, patches)};
    const im_dense all = im_dense_alloc(pool, patches, patches);
    const im_dense at_home = im_dense_alloc(pool, patches, patches);
    const im_fate *fertile = im_pool_copy(pool, migrants, patches, sizeof *migrants);
    double *work = im_pool_doubles(pool, run->grid.ages * patches);
    if (pool->failed) {
        return im_fail_memory(error);
    }
    add_children(run, all, work);
    for (size_t i = 0; i < patches; i++) {
        migrants[i].fertility = NULL;
    }
    add_children(run, at_home, work);
    for (size_t i = 0; i < patches; i++) {
        migrants[i] = fertile[i];
        test->q[i] = 1.0 - im_dense_row(at_home, i)[i];
    }
    im_dense_copy(test->tau, all);
    im_dense_add(test->tau, -1.0, at_home);
    return spectral_radius(all, work, &test->reproduction, error);
}

static void record_test(const im_existence *test, const char *group, im_record *record)
{
    im_record_array(record, test->q, im_vector(test->patches, NULL, "1"), "%s/Q", group);
    im_record_number(record, test->reproduction, "1", "%s/reproduction", group);
}

void im_existence_report(const im_existence *test, const double *births, im_result *result)
{
    im_record *record = &result->record;
    const size_t patches = test->patches;
    double *tau = im_pool_doubles(&record->pool, patches);
    double *shown = im_pool_doubles(&record->pool, patches);
    if (record->pool.failed) {
        return;
    }
    im_dense_apply(tau, test->tau, births);
    double imbalance = 0.0;
    size_t zeros = 0;
    for (size_t i = 0; i < patches; i++) {
        imbalance = fmax(imbalance, fabs(test->q[i] * births[i] - tau[i]));
        shown[i] = fabs(test->q[i]) < NEGLIGIBLE ? 0.0 : test->q[i];
        zeros += shown[i] == 0.0;
    }
    imbalance /= im_sum(births, patches);
    record_test(test, "existence", record);
    im_record_array(record, tau, im_vector(patches, NULL, "persons/year"), "existence/tau");
    im_record_number(record, imbalance, "1", "existence/imbalance");
    im_record_integer(record, zeros == 0, "existence/invertible");
    im_notes_add(&result->notes, IM_REMARK, "the test after (3.18): Q = %s at this state; %s",
                 im_listed(shown, patches, &record->pool),
                 zeros == 0 ? "it is invertible, so the migrants' children fix the births"
                            : "where it is zero, the natives replace themselves alone");
    im_notes_add(&result->notes, imbalance < NEGLIGIBLE ? IM_REMARK : IM_WARNING,
                 "Q L(0) = tau (3.16) %s, and a generation is %.7g times the one before",
                 imbalance < NEGLIGIBLE ? "holds" : "fails", test->reproduction);
}

void im_existence_report_empty(const im_existence *test, bool crowded, im_result *result)
{
    record_test(test, "empty", &result->record);
    const char *meaning =
        fabs(test->reproduction - 1.0) < NEGLIGIBLE ? "it just replaces itself"
        : !crowded ? "no rate depends on the population, so only the empty state is stationary"
        : test->reproduction > 1.0
            ? "there is a stationary state if crowding brings that down to 1"
            : "there is no other stationary state unless numbers raise that to 1";
    im_notes_add(&result->notes, IM_REMARK,
                 "the test after (3.18): Q = %s in a small population, whose generations are each "
                 "%.7g times the one before; %s",
                 im_listed(test->q, test->patches, &result->record.pool), test->reproduction,
                 meaning);
}
