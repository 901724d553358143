#!/usr/bin/env bash
# Common mistakes must get a short message from each compiler, with the remedy first.
set -euo pipefail
cd "$(dirname "$0")/../.."
export LC_ALL=C

# refused <most lines> <most errors> <remedy> <source> <compiler and flags>...
# The remedy must be in the first error, or in the first note if the error has no room for it.
refused() {
  local lines=$1 errors=$2 remedy=$3 source=$4 output
  shift 4
  if output=$("$@" -Wall -Wextra -Wpedantic -Iinclude -fsyntax-only -xc++ - <<<"$source" 2>&1); then
    echo "$* accepts: $source" >&2
    return 1
  fi
  if (($(wc -l <<<"$output") > lines || $(grep -c 'error:' <<<"$output") > errors)) ||
    [[ $(grep -m2 -E 'error:|note:' <<<"$output") != *"$remedy"* ]]; then
    printf '%s\n' "$output" "$* must say '$remedy' first, within $lines lines and $errors errors" >&2
    return 1
  fi
}

umbrella='#include <ratspline/ratspline.hpp>'
using() { echo "$umbrella"$'\n'"using namespace ratspline; double at(std::vector<double> x) { $1; return s(1); }"; }
no_formula='choose a rule from the table in docs/choosing.md: this shape rule has no formula for this form'

for compiler in g++ clang++-19; do
  for standard in 11 17; do
    refused 6 1 -std=c++20 "$umbrella" "$compiler" -std=c++$standard
  done
  refused 16 1 -std=c++20 '#include <ratspline/presets.hpp>' "$compiler" -std=c++17
  refused 30 1 "$no_formula" "$(using 'tension_cubic s{x, x, slopes::blended{}, shape::positive{}}')" \
    "$compiler" -std=c++20
  refused 30 1 "$no_formula" "$(using 'rational_cubic s({0, 1}, {0, 1}, slopes::blended{}, shape::given{1, 2})')" \
    "$compiler" -std=c++20
  refused 30 2 "$no_formula" "$(using 'weighted_cubic<double, slopes::blended, shape::preserving> s{x, x}')" \
    "$compiler" -std=c++20
  refused 30 1 'slopes::c2 needs shape::given' "$(using 'biased_cubic s{x, x, slopes::c2{}, shape::convex{}}')" \
    "$compiler" -std=c++20
done
