// Tables for tests: sampled functions, published data and hard random ones.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>
#include "../../examples/plot/papers.hpp"
#include "dice.hpp"

namespace support {

template <class T = double>
struct table {
  std::vector<T> x;
  std::vector<T> y;

  T chord(std::size_t i) const { return (y[i + 1] - y[i]) / (x[i + 1] - x[i]); }
  table reversed() const { return {{x.rbegin(), x.rend()}, {y.rbegin(), y.rend()}}; }
};

template <class T>
T above(T value) {
  return std::nextafter(value, T(HUGE_VAL));
}

template <class T>
T below(T value) {
  return std::nextafter(value, -T(HUGE_VAL));
}

inline std::vector<double> even_knots(std::size_t size, double low, double high) {
  std::vector<double> x(size, high);
  for (std::size_t i = 0; i + 1 < size; ++i) {
    x[i] = low + ((high - low) * static_cast<double>(i) / static_cast<double>(size - 1));
  }
  return x;
}

/// Widths in the repeating proportions 6:14:9:11, so that doubling the intervals keeps the pattern.
inline std::vector<double> uneven_knots(std::size_t size, double low, double high) {
  std::vector<double> x = even_knots(size, low, high);
  const double width = x[1] - x[0];
  for (std::size_t i = 1; i + 1 < size; ++i)
    x[i] += width * std::array{0.0, -0.4, 0.0, -0.1}[i % 4];
  return x;
}

template <class Function>
table<> sampled(const std::vector<double>& x, const Function& f) {
  table<> data{x, x};
  std::ranges::transform(x, data.y.begin(), f);
  return data;
}

/// The same periodic data, starting `shift` knots later.
inline table<> rotated(const table<>& data, std::size_t shift) {
  table<> result;
  const std::size_t count = data.x.size() - 1;
  for (std::size_t k = shift; k <= shift + count; ++k) {
    const std::size_t laps = k / count;
    result.x.push_back(data.x[k % count] + (static_cast<double>(laps) * data.x.back()));
    result.y.push_back(data.y[k % count]);
  }
  return result;
}

/// The monotone tables M1 to M5 of Delbourgo (1984), section 1.2.
inline std::vector<table<>> thesis_tables() {
  std::vector<table<>> tables;
  for (const papers::table& data : papers::monotone_tables()) tables.push_back({data.x, data.y});
  return tables;
}

/// The natural logarithm of 1e200 for double, and of the like for other types.
template <class T>
inline constexpr double extreme = sizeof(T) == sizeof(float) ? 40 : 460;

/// Even, uneven, log-spaced or clustered; at any scale; or timestamps a few ulps apart.
template <class T>
std::vector<T> hard_knots(dice& roll, std::size_t size) {
  const std::size_t kind = roll.below(7);
  const double scale = roll.one_in(4) ? roll.spread(extreme<T> / 2) : 1;
  const double spread = std::array{0.0, 1.0, 3.0, 12.0}[roll.below(4)];
  const std::array starts{0.0, -scale * static_cast<double>(size) / 2, scale, -scale, 1e9, 1e18,
                          0.0};
  std::vector<T> x{static_cast<T>(starts[kind])};
  while (x.size() < size) {
    auto width = static_cast<T>(scale * roll.spread(spread));
    if (kind == 2) width = x.back() * static_cast<T>(std::expm1(27 / static_cast<double>(size)));
    if (kind == 3) width = x.back() * static_cast<T>(std::expm1(-27 / static_cast<double>(size)));
    if (kind == 6 && roll.one_in(10)) width *= 10000;
    x.push_back(std::max(x.back() + width, above(x.back())));
  }
  return x;
}

/// Five crowds on either side of zero, of 200 knots each: tight clusters, or else refined over four
/// decades towards a resonance.
template <class T>
std::vector<T> crowded_knots(dice& roll, bool resonances) {
  std::vector<T> x{resonances ? T(-50) : T(-250)};
  for (int i = 1; i < 1000; ++i) {
    double width = i % 200 == 0 ? 100 : roll.uniform(0.001, 0.005);
    if (resonances) width = std::pow(1e-4, 1 - (std::abs((i % 200) - 100) / 100.0));
    x.push_back(x.back() + static_cast<T>(width));
  }
  return x;
}

template <class T>
bool chords_are_below(const table<T>& data, T limit) {
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    if (!(std::abs(data.chord(i)) <= limit)) return false;
  }
  return true;
}

inline std::size_t hard_size(dice& roll) {
  return 2 + roll.below(std::array<std::size_t, 4>{4, 20, 40, 150}[roll.below(4)]);
}

/// Rising, falling or up and down, with level runs, steps of one ulp, neighbouring slopes up to
/// 1e30 apart, tails that fall towards zero, and values at any scale.
template <class T>
table<T> hard_table(dice& roll, T steepest = std::numeric_limits<T>::max()) {
  for (;;) {
    table<T> data{hard_knots<T>(roll, hard_size(roll)), {}};
    const std::size_t kind = roll.below(5);
    const double scale = roll.one_in(3) ? roll.spread(extreme<T>) : 1;
    const double spread = std::array{0.3, 2.0, 8.0, 35.0}[roll.below(4)];
    const bool has_runs = roll.one_in(2);
    auto y = static_cast<T>(scale * (roll.one_in(3) ? 0 : roll.uniform(-10, 10)));
    for (std::size_t i = 0; i < data.x.size(); ++i) {
      data.y.push_back(y);
      const auto step = static_cast<T>(scale * roll.spread(spread));
      if (has_runs && roll.one_in(4)) {
        y = roll.one_in(4) && kind == 0 ? above(y) : y;
      } else if (kind == 3) {
        y *= static_cast<T>(std::exp(-roll.uniform(0, spread)));
      } else if (kind == 4) {
        y = roll.one_in(2) ? step : -step;
      } else {
        y += kind == 0 || (kind == 2 && !roll.one_in(4)) ? step : -step;
      }
    }
    if (chords_are_below(data, steepest)) return data;
  }
}

/// Leaves the cubic forms the room that they need below overflow, even for wild estimates.
template <class T>
inline constexpr T steep = static_cast<T>(sizeof(T) == sizeof(float) ? 1e20 : 1e240);

/// Convex or concave, monotone or not, with straight and level runs, corners, and neighbouring
/// bends up to 1e30 apart.
template <class T>
table<T> hard_convex_table(dice& roll) {
  for (;;) {
    table<T> data{hard_knots<T>(roll, hard_size(roll)), {}};
    const double scale = roll.one_in(3) ? roll.spread(extreme<T> / 2) : 1;
    const double spread = std::array{0.3, 2.0, 8.0, 35.0}[roll.below(4)];
    const bool has_runs = roll.one_in(2);
    const T sign = roll.one_in(2) ? 1 : -1;
    const auto bend = [&] {
      return has_runs && roll.one_in(3) ? 0 : static_cast<T>(scale * roll.spread(spread));
    };
    // Outwards from the lowest point, so that each value is rounded once.
    const std::size_t lowest =
        std::min(roll.below(data.x.size() * 3 / 2), data.x.size() - 1) * roll.below(2);
    data.y.assign(data.x.size(), static_cast<T>(roll.one_in(2) ? 0 : sign * scale));
    T slope = 0;
    for (std::size_t i = lowest; i + 1 < data.x.size(); ++i) {
      slope += bend();
      data.y[i + 1] = data.y[i] + (sign * slope * (data.x[i + 1] - data.x[i]));
    }
    slope = 0;
    for (std::size_t i = lowest; i > 0; --i) {
      slope += bend();
      data.y[i - 1] = data.y[i] + (sign * slope * (data.x[i] - data.x[i - 1]));
    }
    if (chords_are_below(data, steep<T>)) return data;
  }
}

/// Increasing points of [x0, x1]: runs of adjacent numbers from both ends and at random places,
/// and points that close in on both ends.
template <class T>
std::vector<T> probes(dice& roll, T x0, T x1) {
  std::vector<T> points;
  const auto run = [&](T from, int length) {
    for (; length > 0 && from <= x1; --length, from = above(from))
      points.push_back(std::max(from, x0));
  };
  run(x0, 4);
  run(below(below(below(x1))), 4);
  for (int k = 0; k < 4; ++k) {
    run(x0 + ((x1 - x0) * static_cast<T>(roll.uniform(0, 1))), 6);
    const T near_end = (x1 - x0) * static_cast<T>(std::exp(-roll.uniform(0, 40)));
    run(k % 2 == 0 ? x0 + near_end : x1 - near_end, 3);
  }
  std::ranges::sort(points);
  return points;
}

/// The probes of every interval.
template <class T>
std::vector<T> probes(dice& roll, const std::vector<T>& knots) {
  std::vector<T> points;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    const std::vector<T> more = probes(roll, knots[i], knots[i + 1]);
    points.insert(points.end(), more.begin(), more.end());
  }
  return points;
}

}  // namespace support
