// The seeded noisy data on which fits are compared. bench/mgcv.R draws the very same sets.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

namespace support {

/// Park and Miller's generator, which R can follow exactly in doubles.
class portable_dice {
 public:
  explicit portable_dice(std::uint64_t seed) : state_(1 + (seed * seed * 7919 % 2147483646)) {}

  double uniform() {
    state_ = state_ * 48271 % 2147483647;
    return static_cast<double>(state_) / 2147483647;
  }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::uint64_t state_;
};

enum class noisy_kind : std::uint8_t { sigmoid, root, hinge, line, knee, clustered, log_spaced };

inline constexpr std::array noisy_names{"sigmoid", "root",      "hinge",     "line",
                                        "knee",    "clustered", "log-spaced"};
inline constexpr std::array<std::size_t, 3> noisy_sizes{30, 100, 500};

/// Each rises by about 1.
inline double noisy_truth(noisy_kind kind, double x) {
  switch (kind) {
    case noisy_kind::root: return std::sqrt(x);
    case noisy_kind::hinge: return std::max(0.0, 2 * (x - 0.5));
    case noisy_kind::line: return x;
    case noisy_kind::knee: return std::min(x / 0.05, 1.0);
    case noisy_kind::log_spaced: return x / (x + 0.01);
    default: return 1 / (1 + std::exp(-12 * (x - 0.5)));
  }
}

struct noisy_set {
  noisy_kind kind;
  std::vector<double> x;
  std::vector<double> y;

  /// x is even for an even `draw` and random for an odd one. The noise is 0.02, 0.05 or 0.15.
  noisy_set(noisy_kind chosen, std::size_t size, std::size_t draw) : kind(chosen) {
    portable_dice dice((1000 * (static_cast<std::size_t>(kind) + 1)) + size + draw);
    const double noise = std::array{0.02, 0.05, 0.15}[draw % 3];
    for (std::size_t i = 0; i < size; ++i) {
      const double random = dice.uniform();
      double at = draw % 2 == 0 ? static_cast<double>(i) / static_cast<double>(size - 1) : random;
      if (kind == noisy_kind::clustered) at = (0.24 * static_cast<double>(i % 5)) + (0.04 * at);
      if (kind == noisy_kind::log_spaced) at = std::pow(10, 4 * (at - 1));
      x.push_back(at);
      y.push_back(noisy_truth(kind, at) + (noise * dice.normal()));
    }
  }

  /// The RMS distance from the truth, at the data's x.
  template <class Curve>
  double error_of(const Curve& f) const {
    double sum = 0;
    for (const double at : x) sum += std::pow(f(at) - noisy_truth(kind, at), 2);
    return std::sqrt(sum / static_cast<double>(x.size()));
  }
};

}  // namespace support
