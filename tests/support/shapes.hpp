// The shapes that the cubic forms promise, checked by sampling and by the tests' own reading of
// the table. Once a check has found a shape, it asks that the curve's report of itself agrees.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "checks.hpp"
#include "pieces.hpp"
#include "reading.hpp"

namespace support {

/// How far apart rounding can put the two slopes at inner knot i. A piece may take its chord for a
/// slope that is `along_chord`.
template <class Curve, class T>
T corner_noise(const Curve& s, const table<T>& data, std::size_t i) {
  return (2 * (chord_doubt(data, i - 1) + chord_doubt(data, i))) +
         (8 * eps<T> * (std::abs(s.slopes()[i]) + tiny<T>));
}

template <class Curve>
auto slope_jump(const Curve& s, std::size_t i) {
  return one_sided<1>(s, i, i) - one_sided<1>(s, i - 1, i);
}

/// C1, but where a chord or the tension that it needs is beyond the range of the type.
template <class Curve>
void check_smooth(const Curve& s) {
  const auto data = table_of(s);
  const std::vector<std::size_t> reported = s.corners();
  for (std::size_t i = 1; i + 1 < data.x.size(); ++i) {
    if (beyond_range(s, data, i - 1) || beyond_range(s, data, i)) continue;
    INSIST(std::abs(slope_jump(s, i)) <= corner_noise(s, data, i), i, slope_jump(s, i));
    INSIST(!std::ranges::binary_search(reported, i), i);
  }
  SUCCEED();
}

/// Exact at knots, never beyond an interval's end values, and monotone but for rounding.
template <class Curve, class T>
void check_monotone(const Curve& s, const table<T>& data, dice& roll) {
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    const auto [low, high] = std::minmax(data.y[i], data.y[i + 1]);
    const T sign = data.y[i] <= data.y[i + 1] ? 1 : -1;
    INSIST(s(data.x[i]) == data.y[i] && s(data.x[i + 1]) == data.y[i + 1], i);
    for (int eighths = 0; eighths <= 8; ++eighths) {
      INSIST(sign * slope_at_eighths(s, i, eighths) >= -slope_noise(s, i), i, eighths);
    }
    T before = data.y[i];
    for (const T x : probes(roll, data.x[i], data.x[i + 1])) {
      const T value = s(x);
      INSIST(low <= value && value <= high, i, x, value, low, high);
      INSIST(std::abs(unmended(s, i, x) - value) <= value_noise(data, i), i, x, value,
             unmended(s, i, x));
      INSIST(sign * (value - before) >= -value_noise(data, i), i, x, value, before);
      INSIST(x == data.x[i + 1] || sign * s.derivative(x) >= -slope_noise(s, i), i, x,
             s.derivative(x));
      INSIST(!std::isnan(s.second_derivative(x)), i, x);
      before = value;
    }
    const auto sloping = sign > 0 ? ratspline::trend::rising : ratspline::trend::falling;
    INSIST(s.trend(i) == (low == high ? ratspline::trend::level : sloping), i);
  }
  SUCCEED();
}

/// The slope never falls inside interval i (`sign` 1), or never rises (-1), but for rounding.
template <class Curve, class T>
void check_bend(const Curve& s, const table<T>& data, std::size_t i, T sign, dice& roll) {
  T before = -sign * std::numeric_limits<T>::infinity();
  for (const T x : probes(roll, data.x[i], data.x[i + 1])) {
    if (x == data.x[i] || x == data.x[i + 1]) continue;
    INSIST(std::isfinite(s(x)) && !std::isnan(s.second_derivative(x)), i, x);
    INSIST(sign * (s.derivative(x) - before) >= -slope_noise(s, i), i, x, s.derivative(x), before);
    before = s.derivative(x);
  }
  for (int eighths = 0; eighths < 8; ++eighths) {
    const T change = slope_at_eighths(s, i, eighths + 1) - slope_at_eighths(s, i, eighths);
    INSIST(sign * change >= -slope_noise(s, i), i, eighths, change);
  }
  // Too little tension bends a piece the wrong way first at a knot, between any samples.
  if constexpr (requires { piece_of(s, i).denominator(); }) {
    for (const std::size_t knot : {i, i + 1}) {
      INSIST(sign * one_sided<2>(s, i, knot) >= -curvature_noise(s, i, knot), i, knot,
             one_sided<2>(s, i, knot));
    }
  }
  const auto bent = sign > 0 ? ratspline::bend::convex : ratspline::bend::concave;
  INSIST(s.bend(i) == bent || s.bend(i) == ratspline::bend::straight, i, sign);
}

/// 1 if the data are convex, -1 if concave. If rounding could explain every bend, the curve may
/// take either, and this is the way that its first bent piece goes.
template <class Curve, class T>
T overall_bend(const Curve& s, const table<T>& data) {
  if (bends_somewhere(data, T{1})) return 1;
  if (bends_somewhere(data, T{-1})) return -1;
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    const T change = one_sided<1>(s, i, i + 1) - one_sided<1>(s, i, i);
    if (std::abs(change) > slope_noise(s, i)) return change > 0 ? 1 : -1;
  }
  return 1;
}

/// Convex or concave as the data are, across the knots too.
template <class Curve, class T>
void check_convex(const Curve& s, const table<T>& data, dice& roll) {
  const T sign = overall_bend(s, data);
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    INSIST(s(data.x[i]) == data.y[i] && s(data.x[i + 1]) == data.y[i + 1], i);
    if (data.x.size() > 2) check_bend(s, data, i, sign, roll);
    if (i > 0) {
      INSIST(sign * slope_jump(s, i) >= -corner_noise(s, data, i), i, slope_jump(s, i));
    }
  }
  CHECK(s.false_bends().empty());
}

/// Never outside the bounds, by the choice of parameters and not by mending.
template <class Curve, class T>
void check_bounded(const Curve& s, const table<T>& data, T low, T high, dice& roll) {
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    INSIST(s(data.x[i]) == data.y[i] && s(data.x[i + 1]) == data.y[i + 1], i);
    for (const T x : probes(roll, data.x[i], data.x[i + 1])) {
      const T value = s(x);
      INSIST(low <= value && value <= high, i, x, value);
      INSIST(
          value == unmended(s, i, x) || std::abs(unmended(s, i, x) - value) <=
                                            value_noise(data, i) + (8 * eps<T> * std::abs(value)),
          i, x, value, unmended(s, i, x));
      INSIST(!std::isnan(s.derivative(x)) && !std::isnan(s.second_derivative(x)), i, x);
    }
  }
  check_smooth(s);
}

/// Monotone and C1, and bent against the data only where two straight runs meet.
template <class Curve, class T>
void check_shape_preserving(const Curve& s, const table<T>& data, dice& roll) {
  check_monotone(s, data, roll);
  check_smooth(s);
  // With one slope along its chord, a piece could keep its bend only by a corner.
  const auto straight = [&](std::size_t i) {
    return plain_bend(data, i) == 0 || plain_bend(data, i + 1) == 0 || along_chord(s, data, i, i) ||
           along_chord(s, data, i, i + 1);
  };
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    if (!straight(i) && plain_bend(data, i) == plain_bend(data, i + 1))
      check_bend(s, data, i, static_cast<T>(plain_bend(data, i)), roll);
  }
  for (const std::size_t i : s.false_bends()) {
    INSIST(straight(std::max<std::size_t>(i, 1) - 1) || straight(std::min(i, data.x.size() - 2)),
           i);
  }
}

/// For a table whose bends are all plain, and with no excuses: s'' has the data's sign at both ends
/// of each interval whose knots bend alike. A rational cubic then has it throughout.
template <class Curve, class T>
bool keeps_every_bend(const Curve& s, const table<T>& data) {
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    if (plain_bend(data, i) != plain_bend(data, i + 1)) continue;
    for (const std::size_t knot : {i, i + 1}) {
      const T bend = static_cast<T>(plain_bend(data, i)) * one_sided<2>(s, i, knot);
      if (!(bend >= -curvature_noise(s, i, knot))) return false;
    }
  }
  return true;
}

/// Whether sampling finds the slope of interval i to have its chord's sign throughout.
template <class Curve>
bool keeps_direction(const Curve& s, std::size_t i) {
  for (int eighths = 0; eighths <= 8; ++eighths) {
    const auto slope = slope_at_eighths(s, i, eighths);
    if (!((chord_of(s, i) < 0 ? -slope : slope) >= -slope_noise(s, i))) return false;
  }
  return true;
}

template <class T>
table<T> absolute(table<T> data) {
  for (T& y : data.y) y = std::abs(y);
  return data;
}

}  // namespace support
