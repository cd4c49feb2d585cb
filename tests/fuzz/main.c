/* libFuzzer's entry. FUZZ_TARGET in the environment names the target, and FUZZ_FILE its scratch
 * file. */
#include "fuzz/targets.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct {
    const char *name;
    fuzz_target run;
} TARGETS[] = {
    {"table", fuzz_table},
    {"workbook", fuzz_workbook},
    {"label", fuzz_label},
    {"scenario", fuzz_scenario},
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("FUZZ_TARGET");
    const char *path = getenv("FUZZ_FILE");
    for (size_t i = 0; name != NULL && path != NULL && i < sizeof TARGETS / sizeof *TARGETS; i++) {
        if (strcmp(name, TARGETS[i].name) == 0) {
            TARGETS[i].run(path, (const char *)data, size);
            return 0;
        }
    }
    fputs("set FUZZ_TARGET to table, workbook, label or scenario, and FUZZ_FILE to a path\n",
          stderr);
    exit(2);
}
