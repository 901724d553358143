// The tables and queries that the benchmarks share.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

namespace bench {

inline constexpr std::size_t query_count = std::size_t{1} << 18U;

struct table {
  std::vector<double> x;
  std::vector<double> y;
};

class dice {
 public:
  double operator()(double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(engine_);
  }

 private:
  std::mt19937_64 engine_{1984};
};

/// Rising data on the knots that `width(i, dice)` spaces out.
template <class Width>
table rising(std::size_t size, double first, const Width& width) {
  dice roll;
  table data{{first}, {1}};
  while (data.x.size() < size) {
    data.x.push_back(data.x.back() + width(data.x.back(), data.x.size(), roll));
    data.y.push_back(data.y.back() + roll(0.1, 1.1));
  }
  return data;
}

/// Widths from 0.1 to 1.1.
inline table uneven(std::size_t size) {
  return rising(size, 0, [](double, std::size_t, dice& roll) { return roll(0.1, 1.1); });
}

/// exp over [0, 3], which is rising and convex, on uneven knots.
inline table smooth(std::size_t size) {
  table data = uneven(size);
  const double scale = 3 / data.x.back();
  std::ranges::transform(data.x, data.y.begin(), [=](double x) { return std::exp(scale * x); });
  return data;
}

/// Up and down, with widths and steps that vary by e^3 either way.
inline table rough(std::size_t size) {
  dice roll;
  table data{{0}, {0}};
  while (data.x.size() < size) {
    data.x.push_back(data.x.back() + std::exp(roll(-3, 3)));
    data.y.push_back(data.y.back() + (std::exp(roll(-3, 3)) * (roll(0, 4) < 1 ? -1 : 1)));
  }
  return data;
}

/// The same knots and steps, but as steps in the slope, and all upwards.
inline table rough_convex(std::size_t size) {
  const table steps = rough(size);
  table data = steps;
  double slope = 0;
  for (std::size_t i = 1; i < size; ++i) {
    slope += std::abs(steps.y[i] - steps.y[i - 1]);
    data.y[i] = data.y[i - 1] + (slope * (data.x[i] - data.x[i - 1]));
  }
  return data;
}

/// From 1e-6 to 1e6.
inline table log_spaced(std::size_t size) {
  const double growth = std::pow(1e12, 1 / static_cast<double>(size - 1)) - 1;
  return rising(size, 1e-6, [=](double x, std::size_t, dice&) { return x * growth; });
}

/// Tight clusters of a hundred knots, far apart: the lookup's worst case.
inline table clustered(std::size_t size) {
  return rising(size, 0, [](double, std::size_t i, dice& roll) {
    return i % 100 == 0 ? 1000 : roll(0.0001, 0.0011);
  });
}

/// Refined geometrically, over six decades, towards each of five resonances.
inline table resonant(std::size_t size) {
  const double half = static_cast<double>(size) / 10;
  return rising(size, 0, [=](double, std::size_t i, dice&) {
    return std::pow(1e-6,
                    1 - (std::abs(std::fmod(static_cast<double>(i), 2 * half) - half) / half));
  });
}

inline std::vector<double> random_queries(const table& data) {
  dice roll;
  std::vector<double> queries(query_count);
  for (double& x : queries) x = roll(data.x.front(), data.x.back());
  return queries;
}

inline std::vector<double> sorted_queries(const table& data) {
  std::vector<double> queries = random_queries(data);
  std::ranges::sort(queries);
  return queries;
}

/// Each interval is as likely as any other, whatever its width.
inline std::vector<double> random_intervals(const table& data) {
  dice roll;
  std::vector<double> queries(query_count);
  for (double& x : queries) {
    const auto i = static_cast<std::size_t>(roll(0, static_cast<double>(data.x.size() - 1)));
    x = roll(data.x[i], data.x[i + 1]);
  }
  return queries;
}

/// Each query is a knot.
inline std::vector<double> random_knots(const table& data) {
  dice roll;
  std::vector<double> queries(query_count);
  for (double& x : queries) {
    x = data.x[static_cast<std::size_t>(roll(0, static_cast<double>(data.x.size())))];
  }
  return queries;
}

}  // namespace bench
