/* Prints the life expectancies that a census implies.
 * Build: cc invert.c $(pkg-config --cflags --libs invmort) */
#include <invmort/invmort.h>
#include <stdio.h>

int main(int count, char **arguments)
{
    if (count != 2) {
        fputs("usage: invert CENSUS\n", stderr);
        return 2;
    }
    const char *path = arguments[1];
    im_options *options = im_options_create();
    im_census *census = NULL;
    im_result *result = NULL;
    im_error error = {IM_NO_MEMORY, "out of memory"};

    const bool done = options != NULL &&
                      im_options_set(options, "smoothing", "gcv", &error) == IM_OK &&
                      im_census_read(&path, 1, options, &census, &error) == IM_OK &&
                      im_invert(census, options, &result, &error) == IM_OK;
    if (done) {
        const double *e0 = im_result_array(result, "summary/female/e0", NULL);
        if (e0 != NULL) {
            printf("female e0 %.2f (%.2f to %.2f)\n", e0[0], e0[1], e0[2]);
        }
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    im_result_free(result);
    im_census_free(census);
    im_options_free(options);
    return done ? 0 : 1;
}
