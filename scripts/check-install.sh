#!/usr/bin/env bash
# Installs the last commit, from a clone and from a release archive, and uses each from outside.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

install_and_use() {
  local source=$1 prefix=$work/$1-prefix
  meson setup "$source/build" "$source" --prefix "$prefix" --libdir lib -Dtests=disabled >/dev/null
  meson install -C "$source/build" >/dev/null
  cp "$source/data/census.h5" "$source/docs/examples/invert.c" .
  [[ $source != clone ]] || meson dist -C clone/build --no-tests --formats gztar >/dev/null
  [[ $source != clone ]] || cp clone/build/meson-dist/*.tar.gz release.tar.gz
  rm -rf "$source"

  "$prefix/bin/invert-mortality" --census census.h5 >summary.txt
  grep -q 'e65' summary.txt
  MANWIDTH=100 man --warnings -l "$prefix/share/man/man1/invert-mortality.1" >manual.txt
  grep -q -e '--smoothing' manual.txt
  read -ra flags < <(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs invmort)
  cc -std=c11 -Wall -Werror invert.c "${flags[@]}" -o invert
  LD_LIBRARY_PATH=$prefix/lib ./invert census.h5
}

git clone -q "file://$root" clone
install_and_use clone
mkdir archive
tar -xf release.tar.gz -C archive --strip-components 1
install_and_use archive
