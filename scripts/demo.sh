#!/usr/bin/env bash
# Sets up, then recovers Danish mortality from two censuses and sets it beside registered deaths.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup.sh run
build/invert-mortality --census data/denmark/population.csv --from 2005 --to 2010 \
  --births data/denmark/births.csv --compare data/denmark/deaths.csv \
  -o denmark.result.h5 "$@"
