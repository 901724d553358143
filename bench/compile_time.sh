#!/usr/bin/env bash
# The least of nine times to compile a file that builds and calls one curve, with Boost and with us.
set -euo pipefail
cd "$(dirname "$0")/.."
TIMEFORMAT=%R

least_time() {
  for _ in {1..9}; do
    { time "${CXX:-g++}" -std=c++20 -O2 -Iinclude -c -o /dev/null -xc++ - <<<"#include <cmath>
#include <vector>
#include <$1>
double f(std::vector<double> x, std::vector<double> y, double q) { return $2(std::move(x), std::move(y))(q); }"; } 2>&1
  done | sort -n | sed -n 1p
}

echo "Boost pchip $(least_time boost/math/interpolators/pchip.hpp boost::math::interpolators::pchip) s"
echo "ratspline   $(least_time ratspline/ratspline.hpp ratspline::monotone) s"
