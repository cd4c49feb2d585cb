/* meson.build links this to learn whether the static libraries need any others. It is never run. */
#include <hdf5.h>

#include <H5DSpublic.h>
#include <gsl/gsl_linalg.h>

int main(void)
{
    return gsl_linalg_cholesky_decomp1(NULL) + H5DSis_scale(H5Fopen("", 0, H5P_DEFAULT));
}
