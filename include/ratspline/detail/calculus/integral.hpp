// The integral of a whole curve.
#pragma once

#include <bit>
#include <cmath>
#include <ratspline/detail/axis/period.hpp>
#include <ratspline/detail/calculus/quadrature.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/query/curve_data.hpp>
#include <ratspline/detail/query/extension.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Between two places in interval i.
template <class Data, class T>
T integral_on(const Data& curve, std::size_t i, const T& from, const T& to) {
  if constexpr (has_segments<Data>) {
    return segment_integral(curve.segments()[i], from, to);
  } else {
    return curve.integral_on(i, from, to);
  }
}

template <class Data>
auto interval_integral(const Data& curve, std::size_t i) {
  return integral_on(curve, i, curve.knots()[i], curve.knots()[i + 1]);
}

/// The intervals' integrals, summed in pairs, fours and so on. A span is a sum of parts that lie
/// inside it, so unlike a difference of running totals it keeps its digits anywhere in the table.
template <class T, std::size_t Knots>
class sum_tree {
 public:
  sum_tree() = default;

  template <class Data>
  explicit sum_tree(const Data& curve) {
    const std::size_t count = curve.knots().size() - 1;
    sums_.resize((2 * count) + 1);
    sums_[0] = sums_[2 * count] = 0;
    for (std::size_t i = 0; i < count; ++i) sums_[count + i] = interval_integral(curve, i);
    for (std::size_t i = count - 1; i > 0; --i) sums_[i] = sums_[2 * i] + sums_[(2 * i) + 1];
  }

  /// Over intervals [first, last). It takes the same steps for any span, and none of them branches.
  T operator()(std::size_t first, std::size_t last) const {
    const std::size_t count = sums_.size() / 2;
    T left = 0;
    T right = 0;
    first += count;
    last += count;
    for (auto levels = std::bit_width(count); levels > 0; --levels) {
      const std::size_t open = first < last ? 1 : 0;
      left = left + sums_[first * (first & open)];  // entry 0 is zero
      right = right + sums_[(last - 1) * (last & open)];
      first = (first + 1) / 2;
      last /= 2;
    }
    return left + right;
  }

 private:
  storage<T, Knots, 2> sums_;
};

/// `whole(first, last)` integrates the intervals [first, last).
template <class Data, class T, class Whole>
T integral_within(const Data& curve, const T& from, const T& to, const Whole& whole) {
  const auto knots = curve.knots();
  const auto interval = [&](const T& x) {
    std::size_t i = 0;
    if (curve.lookup().guess(x, i) && knots[i] <= x && x < knots[i + 1]) return i;
    return lesser(curve.lookup().find(knots, x), knots.size() - 2);
  };
  const std::size_t first = interval(from);
  const std::size_t last = interval(to);
  if (first == last) return integral_on(curve, first, from, to);
  // In this order, the tree's integer steps overlap the two ends' divisions.
  const T head = integral_on(curve, first, from, knots[first + 1]);
  const T inner = first + 1 == last ? T(0) : whole(first + 1, last);
  return (head + integral_on(curve, last, knots[last], to)) + inner;
}

template <class Data, class T, class Whole>
T periodic_integral(const Data& curve, const T& from, const T& to, const Whole& whole) {
  if (!is_finite(from) || !is_finite(to)) return not_a_number<T>();
  T sum = 0;
  for_each_lap(from, to, curve.left().knot(), curve.right().knot(),
               [&](const T& start, const T& end, const T& times) {
                 sum = sum + (times * integral_within(curve, start, end, whole));
               });
  return sum;
}

template <class Data, class T, class Whole>
T ordered_integral(const Data& curve, const T& from, const T& to, const Whole& whole) {
  const T& first = curve.left().knot();
  const T& last = curve.right().knot();
  if (first <= from && to <= last) return integral_within(curve, from, to, whole);
  if (curve.left().repeats()) return periodic_integral(curve, from, to, whole);
  const auto beyond = [&](const extension<T>& side, const T& a, const T& b, const T& query) -> T {
    if (side.refuses()) curve.refuse(query, no_position);
    if constexpr (!has_segments<Data>) {
      if (side.mode() == outside::linear) return curve.integral_beyond(a < first, a, b);
    }
    const T mean = side.template at<0>((a / 2) + (b / 2));
    return !differentiable<T> && (mean == T(0) || (a == b && is_number(mean))) ? T(0)
                                                                               : mean * (b - a);
  };
  T sum = 0;
  if (from < first) sum = beyond(curve.left(), from, lesser(to, first), from);
  if (last < to) sum = sum + beyond(curve.right(), greater(from, last), to, to);
  if (from < last && first < to)
    sum = sum + integral_within(curve, greater(from, first), lesser(to, last), whole);
  return sum;
}

template <class Data, class T, class Whole>
T integral(const Data& curve, const T& from, const T& to, const Whole& whole) {
  if (curve.knots().empty()) curve.refuse(from, no_position);
  if (is_nan(from) || is_nan(to)) return from + to;
  // The order of random bounds cannot be predicted, so it is taken without a branch.
  const bool backwards = to < from;
  const T sum =
      ordered_integral(curve, choose(backwards, to, from), choose(backwards, from, to), whole);
  return sum * T(1 - (2 * static_cast<int>(backwards)));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
