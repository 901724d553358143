// Errors of a curve against the function that it samples.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace support {

/// As std::max and std::min, which can drop a NaN, but keeping it.
template <class T>
T larger(T a, T b) {
  return std::isnan(b) || a < b ? b : a;
}

template <class T>
T smaller(T a, T b) {
  return std::isnan(b) || b < a ? b : a;
}

struct extremes {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
};

/// Both are NaN if any value is.
inline extremes extremes_of(const std::vector<double>& values) {
  extremes found;
  for (const double value : values) found = {smaller(found.low, value), larger(found.high, value)};
  return found;
}

/// As std::is_sorted, which accepts a NaN anywhere, but refusing it.
template <class T>
bool never_falls(const std::vector<T>& values) {
  return std::ranges::adjacent_find(values, [](T a, T b) { return !(a <= b); }) == values.end();
}

/// The largest error over 200 samples an interval.
template <class Curve, class Function>
double largest_error(const std::vector<double>& knots, const Curve& s, const Function& f) {
  double largest = 0;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    for (int k = 0; k < 200; ++k) {
      const double x = knots[i] + ((knots[i + 1] - knots[i]) * k / 200);
      largest = larger<double>(largest, std::abs(s(x) - f(x)));
    }
  }
  return largest;
}

/// The power of the width at which `error(knots)` falls, between two tables.
template <class Error>
double observed_order(const Error& error, std::size_t coarse = 65) {
  return std::log2(error(coarse) / error((2 * coarse) - 1));
}

template <class T>
bool close(T value, T expected, double tolerance) {
  return std::abs(value - expected) <= static_cast<T>(tolerance) * std::abs(expected);
}

}  // namespace support
