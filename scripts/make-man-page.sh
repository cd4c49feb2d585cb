#!/usr/bin/env bash
# Fills the manual page's template from the program's own help, so the two cannot drift apart.
# Usage: make-man-page.sh TEMPLATE PROGRAM
set -euo pipefail
template=$1
program=$(realpath "$2")

help_of_all() {
  "$program" --help
  "$program" --help | awk '/^  [a-z]/ { print $1 }' | while read -r name; do
    "$program" "$name" --help
  done
}

while IFS= read -r line; do
  case $line in
    @COMMANDS@)
      help_of_all | awk '/^Usage: / { print ".TP\n.B " substr($0, 8); getline; getline; print }' |
        sed 's/-/\\-/g'
      ;;
    @OPTIONS@)
      help_of_all |
        awk '/^  --/ && !seen[$1]++ { print ".TP\n.B " substr($0, 3); getline; print substr($0, 7) }' |
        sed 's/-/\\-/g'
      ;;
    *) printf '%s\n' "$line" ;;
  esac
done <"$template"
