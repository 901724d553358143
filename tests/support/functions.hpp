// Smooth functions with known slopes.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

namespace support {

struct smooth_function {
  const char* name;
  double low;
  double high;
  double (*value)(double);
  double (*slope)(double);
  bool one_curvature;  // strictly convex or strictly concave
};

/// Each is strictly monotone.
inline std::vector<smooth_function> monotone_functions() {
  return {
      {"exp(x) on [0, 3]", 0, 3, [](double x) { return std::exp(x); },
       [](double x) { return std::exp(x); }, true},
      {"log(x) on [1, 10]", 1, 10, [](double x) { return std::log(x); },
       [](double x) { return 1 / x; }, true},
      {"1/x^2 on [1, 4]", 1, 4, [](double x) { return 1 / (x * x); },
       [](double x) { return -2 / (x * x * x); }, true},
      {"tanh(x) on [-3, 3]", -3, 3, [](double x) { return std::tanh(x); },
       [](double x) { return 1 / (std::cosh(x) * std::cosh(x)); }, false},
      {"normal CDF on [-4, 4]", -4, 4,
       [](double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; },
       [](double x) { return std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi); }, false},
  };
}

}  // namespace support
