// Errors of a curve against the function that it samples.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace support {

/// The largest error over 200 samples an interval.
template <class Curve, class Function>
double largest_error(const std::vector<double>& knots, const Curve& s, const Function& f) {
  double largest = 0;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    for (int k = 0; k < 200; ++k) {
      const double x = knots[i] + ((knots[i + 1] - knots[i]) * k / 200);
      const double error = std::abs(s(x) - f(x));
      largest = error <= largest ? largest : error;
      if (std::isnan(error)) return error;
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
