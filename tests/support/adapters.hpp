// Checks for the curves that wrap other curves, and for the outside modes.
#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>
#include "checks.hpp"

namespace support {

inline bool agrees(double found, double expected, double tolerance = 1e-13) {
  return std::abs(found - expected) <= tolerance * std::abs(expected);
}

template <class Work>
std::string domain_error_of(const Work& work) {
  try {
    work();
  } catch (const ratspline::out_of_domain& error) {
    return error.what();
  }
  return "nothing was thrown";
}

/// Simpson's rule, with 8000 steps between each two knots.
template <class Function>
double simpson(const Function& f, const std::vector<double>& knots) {
  constexpr int steps = 8000;
  long double sum = 0;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    const double h = (knots[i + 1] - knots[i]) / steps;
    sum += h / 3 * (f(knots[i]) + f(knots[i + 1]));
    for (int k = 1; k < steps; ++k) sum += h / 3 * (k % 2 == 0 ? 2 : 4) * f(knots[i] + (k * h));
  }
  return static_cast<double>(sum);
}

/// Batches of values and derivatives are the single results, and raise no flag, even on a NaN.
template <class Curve>
void check_adapter_batches(const Curve& s, std::vector<double> queries) {
  queries.at(queries.size() / 2) = std::numeric_limits<double>::quiet_NaN();
  check_paths_identical(s, queries);
  std::vector<double> first = queries;
  std::vector<double> second(queries.size());
  REQUIRE_FALSE(would_trap([&] { s.evaluate(queries, second); }));
  s.evaluate_derivative(first, first);
  s.evaluate_second_derivative(queries, second);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    INSIST(identical(first[i], s.derivative(queries[i])) &&
               identical(second[i], s.second_derivative(queries[i])),
           i, queries[i]);
  }
}

}  // namespace support
