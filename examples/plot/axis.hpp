// One axis of a plot: its range and its ticks.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <limits>
#include <string>
#include <vector>
#include "svg.hpp"

namespace plot {

inline std::string printed(double value, int digits) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

/// A range of values, or of their logarithms in base 10. Halves keep its length finite.
struct axis {
  double low = std::numeric_limits<double>::max();
  double high = std::numeric_limits<double>::lowest();
  bool logarithmic = false;

  double half_length() const { return (high / 2) - (low / 2); }
  double scaled(double value) const { return logarithmic ? std::log10(value) : value; }
  double share(double value) const { return ((scaled(value) / 2) - (low / 2)) / half_length(); }

  void include(double value) {
    low = std::min(low, scaled(value));
    high = std::max(high, scaled(value));
  }

  void widen(double margin) {
    constexpr double most = std::numeric_limits<double>::max();
    low = std::max(low - margin, -most);
    high = std::min(high + margin, most);
  }

  void pad() {
    const double size = std::max(std::abs(low), std::abs(high));
    widen(low == high && size < 1e10 ? 1 : std::max({half_length() / 12, size * 1e-14, 1e-300}));
  }

  std::vector<tick> ticks(double wanted) const {
    if (!logarithmic) return round_ticks(wanted);
    if (high - low < 1)
      return axis{std::pow(10, low),
                  std::min(std::pow(10, high), std::numeric_limits<double>::max())}
          .round_ticks(wanted / 2);
    // Every few decades; or, where there is room, also twice and five times each.
    const int stride = static_cast<int>(round_step(std::max(1.0, (high - low) / wanted)));
    std::vector<tick> result;
    for (auto power = static_cast<int>(std::floor(low / stride)) * stride; power <= high;
         power += stride) {
      for (const double multiple : {1, 2, 5}) {
        const double value = multiple * std::pow(10, power);
        const bool has_room = multiple == 1 || 3 * (high - low) <= wanted;
        if (has_room && low <= scaled(value) && scaled(value) <= high)
          result.emplace_back(value, printed(value, 6));
      }
    }
    return result;
  }

  /// Round numbers, each with just enough digits to tell it from the next.
  std::vector<tick> round_ticks(double wanted) const {
    const double step = round_step(half_length() / wanted * 2);
    const double size = std::max(std::abs(low), std::abs(high));
    const int digits = std::clamp(
        static_cast<int>(std::floor(std::log10(size)) - std::floor(std::log10(step))) + 1, 6, 17);
    std::vector<tick> result;
    const double first = std::ceil(low / step);
    for (int k = 0; k < 20 && (first + k) * step <= high; ++k) {
      result.emplace_back((first + k) * step, printed((first + k) * step, digits));
    }
    return result;
  }
};

}  // namespace plot
