#!/usr/bin/env bash
# apple.sh <folder> <flags>...: the headers must compile for old releases of macOS and iOS.
#
# There is no Apple SDK here, but libc++'s headers record which release brought each function, and
# Clang enforces that for an Apple target. So this turns the record on, over Linux's C library.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$1
shift
libcxx=/usr/lib/llvm-19/include/c++/v1
mkdir -p "$folder"
grep -v _LIBCPP_HAS_NO_VENDOR_AVAILABILITY_ANNOTATIONS "$libcxx/__config_site" >"$folder/__config_site"
cat >"$folder/prefix.hpp" <<'END'
#include <__configuration/availability.h>
#undef __APPLE__
#undef __MACH__
#undef __nonnull
#define __linux__ 1
#include <__config>
#include <features.h>
END

# compile <target> <arguments>...
compile() {
  clang++-19 --target="$1" -nostdlibinc -D_GNU_SOURCE -DRATSPLINE_NO_HUGE_PAGES -isystem "$folder" \
    -isystem "$libcxx" -idirafter /usr/include/x86_64-linux-gnu -idirafter /usr/include \
    -Wno-builtin-macro-redefined -include "$folder/prefix.hpp" -fsyntax-only "${@:2}"
}

control='#include <charconv>
void print(char* text) { std::to_chars(text, text + 9, 0.5); }'
compile x86_64-apple-macos14 "$@" -xc++ - <<<"$control"
for target in x86_64-apple-macos10.15 x86_64-apple-ios13-simulator; do
  # The simulation must refuse what the real target lacks.
  { compile "$target" "$@" -xc++ - <<<"$control" 2>&1 || true; } | grep "'to_chars' is unavailable" >/dev/null
  compile "$target" "$@" tests/portability/windows.cpp
done
