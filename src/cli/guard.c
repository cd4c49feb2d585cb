/* The HDF5 library trusts the sizes in a file's heaps and headers, which have no checksums. One
 * damaged byte there can make it crash or loop, in code that no check of ours reaches. A library
 * may not touch signals, but the command can turn them into its usual error. */
#include "cli.h"

#include <hdf5.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

enum { MOST_SECONDS = 30 }; /* of processor time; many times what the largest allowed file takes */

static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGVTALRM};
enum { SIGNAL_COUNT = sizeof SIGNALS / sizeof *SIGNALS };

static struct sigaction before[SIGNAL_COUNT];
static char message[FILENAME_MAX];

static void give_up(int number)
{
    (void)number;
    const ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    _exit(EXIT_BAD_INPUT);
}

void guard_reading(const char *path)
{
    H5dont_atexit(); /* its clean-up may also loop, on what a damaged file left behind */
    snprintf(message, sizeof message,
             "invert-mortality: %.1000s: the HDF5 library failed on it; the file is damaged\n",
             path);
    const struct sigaction action = {.sa_handler = give_up};
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        sigaction(SIGNALS[i], &action, &before[i]);
    }
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = MOST_SECONDS}, NULL);
}

void end_guard(void)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = 0}, NULL);
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        sigaction(SIGNALS[i], &before[i], NULL);
    }
}

static bool has_hdf5_signature(const char *path)
{
    char start[4] = "";
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    const bool found = file != NULL && fread(start, sizeof start, 1, file) == 1 &&
                       memcmp(start, "\x89HDF", sizeof start) == 0;
    if (file != NULL) {
        fclose(file);
    }
    return found;
}

im_status read_census(const request *asked, im_census **census, im_error *error)
{
    const bool guarded = has_hdf5_signature(asked->files[0]);
    if (guarded) {
        guard_reading(asked->files[0]);
    }
    const im_status status =
        im_census_read(asked->files, asked->file_count, asked->options, census, error);
    if (guarded) {
        end_guard();
    }
    return status;
}
