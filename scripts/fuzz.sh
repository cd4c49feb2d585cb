#!/bin/sh
# Fuzzes the parsers with libFuzzer and the address and undefined-behaviour sanitizers.
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]; the targets are table, workbook, label and scenario.
# What it learns stays in build-fuzz/corpus. An input that fails is saved in build-fuzz/faults.
set -eu
cd "$(dirname "$0")/.."

seconds=${1:-60}
[ $# -gt 0 ] && shift
[ $# -gt 0 ] || set -- table workbook label scenario

if [ ! -f build-fuzz/build.ninja ]; then
    CC=clang meson setup build-fuzz -Dtests=enabled -Ddebug=true -Doptimization=1 -Db_lundef=false \
        -Db_sanitize=address,undefined -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
fi
ninja -C build-fuzz tests/fuzz/fuzz
PYTHONPATH=tests/cli python3 tests/fuzz/seeds.py build-fuzz/corpus
mkdir -p build-fuzz/faults

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
for target; do
    FUZZ_TARGET=$target FUZZ_FILE=$scratch/input build-fuzz/tests/fuzz/fuzz \
        -max_total_time="$seconds" -max_len=3000 -timeout=20 -print_final_stats=1 \
        -dict=build-fuzz/corpus/words.dict -artifact_prefix="build-fuzz/faults/$target-" \
        "build-fuzz/corpus/$target"
done
