// The one solver behind every fit: weighted least squares over the C2 cubic splines on given knots.
//
// The unknowns are the value, slope and second derivative at each knot, and every equation involves
// one interval, so the system is banded. B-spline coefficients would give a narrower band, but
// their differences lose every digit of s'' on an interval that is much shorter than the rest.
#pragma once

#include <cmath>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A cubic on one interval: s'' at its right end, and then s'', s' and s at its left. A linear
/// function of the cubic is held in the same way, as a multiple of each.
template <class R>
using cubic_terms = std::array<R, 4>;

template <class R>
constexpr R dot(const cubic_terms<R>& a, const cubic_terms<R>& b) {
  return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]) + (a[3] * b[3]);
}

/// The multiples that give s at a distance p into an interval of width h.
template <class R>
constexpr cubic_terms<R> value_terms(R p, R h) {
  const R cubed = p * p * (p / h) / 6;
  return {cubed, (p * p / 2) - cubed, p, 1};
}

/// The multiples that give s' at the right end.
template <class R>
constexpr cubic_terms<R> end_slope_terms(R h) {
  return {h / 2, h / 2, 1, 0};
}

/// The last three terms of the next interval's cubic, which a C2 spline takes from this one.
template <class R>
constexpr cubic_terms<R> continued(const cubic_terms<R>& cubic, R h) {
  return {0, cubic[0], dot(end_slope_terms(h), cubic), dot(value_terms(h, h), cubic)};
}

/// Any number of weighted equations in one cubic, reduced to four by Givens rotations without
/// square roots (Gentleman 1973). Unlike normal equations, these bear weights of any spread.
template <class R>
struct reduced_equations {
  std::array<cubic_terms<R>, 4> rows{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
  std::array<R, 4> targets{};
  std::array<R, 4> weights{};
  R leftover = 0;  ///< the part of the sum of squares that no cubic can remove

  /// Adds `weight (dot(row, cubic) - target)^2` to the sum of squares.
  void add(cubic_terms<R> row, R target, R weight) {
    unrolled<4>([&](auto i) RATSPLINE_INLINE_LAMBDA {
      const R lead = row[i];
      const R gain = weight * lead * lead;
      if (gain < smallest_normal<R>()) return;
      const R total = weights[i] + gain;
      const R kept = weights[i] / total;
      const R taken = weight * lead / total;
      const auto rotate = [&](R& held, R& added) RATSPLINE_INLINE_LAMBDA {
        held = (kept * held) + (taken * std::exchange(added, added - (lead * held)));
      };
      for (std::size_t j = i + 1; j < 4; ++j) rotate(rows[i][j], row[j]);
      rotate(targets[i], target);
      weights[i] = total;
      weight *= kept;
    });
    leftover += weight * target * target;
  }

  /// Turns them into equations for the change to this cubic.
  void measure_from(const cubic_terms<R>& cubic) {
    for (std::size_t i = 0; i < 4; ++i) targets[i] -= dot(rows[i], cubic);
  }

  R sum_of_squares(const cubic_terms<R>& cubic) const {
    R sum = leftover;
    for (std::size_t i = 0; i < 4; ++i) {
      const R miss = dot(rows[i], cubic) - targets[i];
      sum += weights[i] * miss * miss;
    }
    return sum;
  }
};

/// A cubic for each interval.
template <class R>
using spline_terms = buffer<cubic_terms<R>>;

/// Eliminates from right to left, and substitutes from left to right.
template <class R>
class banded_solver {
 public:
  /// `jumps[k]` is how much the solution must jump at the right end of interval k. They are zero
  /// but in a step that mends rounding.
  spline_terms<R> jumps;

  explicit banded_solver(std::span<const R> widths)
      : jumps(widths.size(), cubic_terms<R>{}), widths_(widths), pivots_(widths.size()) {}

  /// `equations(k)` returns the `reduced_equations` of interval k. It is called once for each, from
  /// the last to the first. The result is the least sum of squares.
  template <std::invocable<std::size_t> Equations>
  R eliminate(const Equations& equations) {
    first_ = {};
    for (std::size_t k = widths_.size(); k-- > 0;) {
      const reduced_equations<R> later = std::exchange(first_, equations(k));
      const cubic_terms<R> slope = end_slope_terms(widths_[k]);
      const cubic_terms<R> value = value_terms(widths_[k], widths_[k]);
      // The next interval's last three equations concern only the knot that the two share.
      for (std::size_t i = 1; i < 4; ++i) {
        cubic_terms<R> row{later.rows[i][1], 0, 0, 0};
        for (std::size_t j = 0; j < 4; ++j)
          row[j] += (later.rows[i][2] * slope[j]) + (later.rows[i][3] * value[j]);
        first_.add(row, later.targets[i] - dot(later.rows[i], jumps[k]), later.weights[i]);
      }
      first_.leftover += later.leftover;
      pivots_[k] = {first_.rows[0], first_.targets[0], first_.weights[0]};
    }
    return first_.leftover;
  }

  /// The spline that has that least sum.
  void substitute(spline_terms<R>& solution) const {
    solution.resize(widths_.size());
    cubic_terms<R> cubic{};
    for (std::size_t i = 3; i > 0; --i) cubic[i] = first_.targets[i] - dot(first_.rows[i], cubic);
    for (std::size_t k = 0; k < widths_.size(); ++k) {
      cubic[0] = pivots_[k].target - dot(pivots_[k].row, cubic);
      solution[k] = cubic;
      cubic = continued(cubic, widths_[k]);
      for (std::size_t j = 1; j < 4; ++j) cubic[j] += jumps[k][j];
    }
  }

  /// Of the matrix of the normal equations.
  R log_determinant() const {
    R sum = 0;
    for (std::size_t i = 1; i < 4; ++i) sum += std::log(first_.weights[i]);
    for (const pivot& each : pivots_) sum += std::log(each.weight);
    return sum;
  }

 private:
  /// The equation that gives s'' at an interval's right end from the state at its left.
  struct pivot {
    cubic_terms<R> row;
    R target;
    R weight;
  };

  std::span<const R> widths_;
  buffer<pivot> pivots_;
  reduced_equations<R> first_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
