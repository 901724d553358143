// The tables that people bring, and a method's gain on them: PCHIP's RMS error over its own.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <string>
#include <vector>
#include "measure.hpp"
#include "measured.hpp"
#include "presets.hpp"
#include "tables.hpp"

namespace support {

/// A table, and true values between its knots.
struct trial {
  std::string name;
  table<> known;
  table<> hidden;
};

inline std::vector<std::vector<double>> graded_grids() {
  return {{1, 2, 4, 8, 16, 32, 64, 128},
          {0, 1, 2, 4, 8, 16, 32, 64},
          {1, 2, 5, 10, 20, 50, 100},
          {0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100},
          {0.1, 0.3, 1, 3, 10, 30, 100},
          {0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30},
          {1 / 12.0, 0.25, 0.5, 1, 2, 5, 10, 30}};
}

struct graded_function {
  const char* name;
  double (*value)(double);  // of x over the grid's last x
};

/// None is a parabola or a hyperbola, on which the presets are exact.
inline std::vector<graded_function> graded_functions() {
  return {
      {"square root", [](double u) { return std::sqrt(u); }},
      {"cube root", [](double u) { return std::cbrt(u); }},
      {"power 0.75", [](double u) { return std::pow(u, 0.75); }},
      {"power 1.5", [](double u) { return std::pow(u, 1.5); }},
      {"power 2.5", [](double u) { return std::pow(u, 2.5); }},
      {"power -0.5", [](double u) { return std::pow(u, -0.5); }},
      {"power -2", [](double u) { return std::pow(u + 0.05, -2); }},
      {"logarithm", [](double u) { return std::log(2000 * u); }},
      {"log(1 + x)", [](double u) { return std::log1p(50 * u); }},
      {"two sites", [](double u) { return (u / (u + 0.03)) + (u / (u + 0.4)); }},
      {"slow charging", [](double u) { return 1 - std::exp(-4 * u); }},
      {"fast charging", [](double u) { return 1 - std::exp(-12 * u); }},
      {"tanh", [](double u) { return std::tanh(4 * u); }},
      {"arctangent", [](double u) { return std::atan(12 * u); }},
      {"Hill 0.7", [](double u) { return 1 - (1 / (1 + std::pow(u / 0.03, 0.7))); }},
      {"Hill 1.5", [](double u) { return 1 - (1 / (1 + std::pow(u / 0.1, 1.5))); }},
      {"Hill 3", [](double u) { return 1 - (1 / (1 + std::pow(u / 0.2, 3))); }},
      {"probit", [](double u) { return std::erfc(-std::log(10 * u) / 1.4) / 2; }},
      {"flat discount", [](double u) { return std::exp(-1.5 * u); }},
      {"steep discount", [](double u) { return std::exp(-u * (1.2 - (0.6 * std::exp(-10 * u)))); }},
  };
}

inline double to_digits(double value, int digits) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return std::strtod(text.data(), nullptr);
}

/// Each function on each grid where it is finite, with y printed to `digits`, and 16 hidden points
/// an interval. With `rows`, each run of that many rows that starts at a multiple of three.
inline std::vector<trial> graded_trials(int digits = 17, std::size_t rows = 0) {
  std::vector<trial> trials;
  for (const std::vector<double>& grid : graded_grids()) {
    const std::size_t size = rows == 0 ? grid.size() : rows;
    for (std::size_t first = 0; first + size <= grid.size(); first += 3) {
      const std::vector<double> x(&grid[first], &grid[first] + size);
      std::vector<double> between;
      for (std::size_t i = 0; i + 1 < size; ++i) {
        for (int k = 0; k < 16; ++k) between.push_back(std::lerp(x[i], x[i + 1], (k + 0.5) / 16));
      }
      for (const graded_function& f : graded_functions()) {
        const auto exact = [&](double at) { return f.value(at / grid.back()); };
        if (!std::isfinite(exact(x[0]))) continue;
        trials.push_back({f.name,
                          sampled(x, [&](double at) { return to_digits(exact(at), digits); }),
                          sampled(between, exact)});
      }
    }
  }
  return trials;
}

/// Each table of a family twice: with its odd rows hidden, and with its even ones.
inline std::vector<trial> measured_trials(const measured_family& family) {
  std::vector<trial> trials;
  for (const table<>& data : family.tables) {
    for (const std::size_t first : {0U, 1U}) {
      trial split{family.name, {}, {}};
      for (std::size_t i = first; i < data.x.size(); ++i) {
        const bool hide = (i - first) % 2 == 1;
        if (hide && i + 1 == data.x.size()) break;
        (hide ? split.hidden : split.known).x.push_back(data.x[i]);
        (hide ? split.hidden : split.known).y.push_back(data.y[i]);
      }
      trials.push_back(split);
    }
  }
  return trials;
}

inline double rms_error(const any_curve& s, const table<>& truth) {
  double sum = 0;
  for (std::size_t k = 0; k < truth.x.size(); ++k) sum += std::pow(s(truth.x[k]) - truth.y[k], 2);
  return std::sqrt(sum / static_cast<double>(truth.x.size()));
}

/// One for each trial that the method accepts. The bounded presets are held to be positive.
inline std::vector<double> gains(const method& way, const std::vector<trial>& trials) {
  std::vector<double> found;
  for (const trial& each : trials) {
    if (const auto s = way.through(each.known, {.low = 0})) {
      found.push_back(rms_error(preset("pchip").make(each.known, {}), each.hidden) /
                      rms_error(*s, each.hidden));
    }
  }
  return found;
}

inline double geometric_mean(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += std::log(value);
  return std::exp(sum / static_cast<double>(values.size()));
}

inline std::size_t losses(const std::vector<double>& gains) {
  return static_cast<std::size_t>(
      std::ranges::count_if(gains, [](double gain) { return !(gain >= 0.9); }));
}

/// The mean gain of each measured family in which the method accepts a table.
inline std::vector<double> measured_gains(const method& way) {
  std::vector<double> found;
  for (const measured_family& family : measured_families()) {
    const std::vector<double> each = gains(way, measured_trials(family));
    if (!each.empty()) found.push_back(geometric_mean(each));
  }
  return found;
}

/// Logarithms of discount factors, which are nearly straight.
inline std::vector<table<>> tenor_tables() {
  const std::vector<std::vector<double>> tenors{
      {0, 1 / 365.0, 7 / 365.0, 1 / 12.0, 0.25, 0.5, 1, 2, 5, 10, 30},
      {0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30},
      {0, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30}};
  std::vector<table<>> tables;
  for (const std::vector<double>& x : tenors) {
    for (const auto& spread_and_years : {std::array{0.01, 2.0}, {-0.02, 3.0}, {0.01, 8.0}}) {
      tables.push_back(sampled(x, [&](double t) {
        const auto [spread, years] = spread_and_years;
        return -t * (0.04 + (spread * std::exp(-t / years)));
      }));
    }
    tables.push_back(sampled(x, [](double t) { return -t * (0.04 + (0.0002 * t)); }));
  }
  return tables;
}

/// The largest sum over the rows of |ds / dy|: the most that errors in y are magnified.
inline double magnification(const method& way, const table<>& data) {
  constexpr double step = 1e-10;
  std::vector<double> x;
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    for (int k = 1; k < 10; ++k) x.push_back(std::lerp(data.x[i], data.x[i + 1], k / 10.0));
  }
  const table<> plain = sampled(x, way.make(data, {}));
  std::vector<double> sums(x.size());
  for (std::size_t row = 0; row < data.x.size(); ++row) {
    table<> moved = data;
    moved.y[row] += step;
    const any_curve s = way.make(moved, {});
    for (std::size_t k = 0; k < x.size(); ++k) sums[k] += std::abs(s(x[k]) - plain.y[k]) / step;
  }
  return std::accumulate(sums.begin(), sums.end(), 0.0, larger<double>);
}

}  // namespace support
