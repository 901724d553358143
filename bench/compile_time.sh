#!/usr/bin/env bash
# The time to compile a file that builds and calls one curve, with Boost and with us, and one that
# only calls a curve: the least of nine, taken in turns so that all meet the same load.
set -euo pipefail
cd "$(dirname "$0")/.."
TIMEFORMAT=%R

# seconds <header> <function>
seconds() {
  { time "${CXX:-g++}" -std=c++20 -O2 -Iinclude -c -o /dev/null -xc++ - <<<"#include <cmath>
#include <vector>
#include <$1>
$2"; } 2>&1
}

# building <header> <maker>
building() {
  seconds "$1" "double f(std::vector<double> x, std::vector<double> y, double q) {
  return $2(std::move(x), std::move(y))(q); }"
}

for _ in {1..9}; do
  echo "Boost $(building boost/math/interpolators/pchip.hpp boost::math::interpolators::pchip) s"
  for header in preset/monotone.hpp ratspline.hpp; do
    echo "$header $(building ratspline/$header ratspline::monotone) s"
  done
  echo "calling-only $(seconds ratspline/preset/monotone.hpp \
    'double f(const ratspline::rational_quadratic_curve<>& s, double q) { return s(q); }') s"
done | sort -k1,1 -k2,2n | sort -s -u -k1,1
