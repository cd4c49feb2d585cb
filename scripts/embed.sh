#!/bin/sh
# Prints a text file as a C array of char with a final NUL. Usage: embed.sh NAME FILE
set -eu
echo "const char $1[] = {"
od -An -v -td1 "$2" | sed 's/[0-9][0-9]*/&,/g'
echo "0};"
