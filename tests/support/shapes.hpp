// The shapes that the cubic forms promise, checked by sampling.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "checks.hpp"

namespace support {

template <class T>
inline constexpr T eps = std::numeric_limits<T>::epsilon();

/// The rounding of a value on interval i, for a piece that stays near its ends' values.
template <class T>
T value_noise(const table<T>& data, std::size_t i) {
  return (8 * eps<T> * std::max(std::abs(data.y[i]), std::abs(data.y[i + 1]))) +
         (std::numeric_limits<T>::min() * std::max<T>(1, data.x[i + 1] - data.x[i]));
}

template <class Curve>
auto slope_noise(const Curve& s, std::size_t i) {
  using T = typename Curve::value_type;
  const T chord = (s.values()[i + 1] - s.values()[i]) / (s.knots()[i + 1] - s.knots()[i]);
  return (32 * eps<T> *
          std::max({std::abs(chord), std::abs(s.slopes()[i]), std::abs(s.slopes()[i + 1])})) +
         std::numeric_limits<T>::min();
}

/// The value before the last bit is mended, so that a test can see that little was mended.
template <class Curve, class T>
T unmended(const Curve& s, std::size_t i, T x) {
  auto piece = ratspline::detail::access::pieces_of(s).segments()[i];
  if (x == piece.from || x == piece.to) return s(x);
  if constexpr (requires { piece.low; }) {
    piece.low = -std::numeric_limits<T>::infinity();
    piece.high = std::numeric_limits<T>::infinity();
  }
  return piece.value(x - piece.from, piece.to - x);
}

/// C1, but where a chord or the tension that it needs is beyond the range of the type.
template <class Curve>
void check_smooth(const Curve& s) {
  for (const std::size_t i : s.corners()) {
    const auto pieces = ratspline::detail::access::pieces_of(s).segments();
    const auto beyond_range = [](const auto& piece) {
      bool beyond = false;
      if constexpr (requires { piece.saturates(); }) beyond = piece.saturates();
      if constexpr (requires { piece.low; })
        beyond = beyond || (piece.chord == 0 && piece.low != piece.high);
      return beyond;
    };
    if (beyond_range(pieces[i - 1]) || beyond_range(pieces[i])) continue;
    FAIL("a corner at knot " << i);
  }
}

/// Exact at knots, never beyond an interval's end values, and monotone but for rounding.
template <class Curve, class T>
void check_monotone(const Curve& s, const table<T>& data, dice& roll) {
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    const auto [low, high] = std::minmax(data.y[i], data.y[i + 1]);
    const T sign = data.y[i] <= data.y[i + 1] ? 1 : -1;
    INSIST(s(data.x[i]) == data.y[i] && s(data.x[i + 1]) == data.y[i + 1], i);
    INSIST(s.trend(i) != ratspline::trend::mixed, i);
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
  }
  SUCCEED();
}

/// The slope never falls inside interval i (`sign` 1), or never rises (-1), but for rounding.
template <class Curve, class T>
void check_bend(const Curve& s, const table<T>& data, std::size_t i, T sign, dice& roll) {
  const auto wrong = sign > 0 ? ratspline::bend::concave : ratspline::bend::convex;
  INSIST(s.bend(i) != wrong && s.bend(i) != ratspline::bend::mixed, i, sign);
  T before = -sign * std::numeric_limits<T>::infinity();
  for (const T x : probes(roll, data.x[i], data.x[i + 1])) {
    if (x == data.x[i] || x == data.x[i + 1]) continue;
    INSIST(std::isfinite(s(x)) && !std::isnan(s.second_derivative(x)), i, x);
    INSIST(sign * (s.derivative(x) - before) >= -slope_noise(s, i), i, x, s.derivative(x), before);
    before = s.derivative(x);
  }
}

/// Convex or concave as the data are, across the knots too.
template <class Curve, class T>
void check_convex(const Curve& s, const table<T>& data, dice& roll) {
  const ratspline::table_shape shape = ratspline::shape_of(data.x, data.y);
  const T sign = shape.convex ? 1 : -1;
  const auto view = ratspline::detail::access::pieces_of(s).view();
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    INSIST(s(data.x[i]) == data.y[i] && s(data.x[i + 1]) == data.y[i + 1], i);
    if (data.x.size() > 2) check_bend(s, data, i, sign, roll);
    if (i == 0) continue;
    const auto& pieces = ratspline::detail::access::pieces_of(s).segments();
    const T jump = ratspline::detail::derivative_at<1>(pieces[i], data.x[i]) -
                   ratspline::detail::derivative_at<1>(pieces[i - 1], data.x[i]);
    INSIST(sign * jump >= -ratspline::detail::slope_noise(view, i) - slope_noise(s, i), i, jump);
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
  const auto view = ratspline::detail::access::pieces_of(s).view();
  const auto bend = [&](std::size_t i) {
    return ratspline::detail::bend_at(view, ratspline::detail::sides_of(view, i));
  };
  // A bend that is lost in the table's rounding counts as none.
  const auto straight = [&](std::size_t i) {
    const auto ends = ratspline::detail::interval_at<T>(view, s.slopes().data(), i);
    return bend(i) == 0 || bend(i + 1) == 0 ||
           std::min(std::abs(ends.a), std::abs(ends.b)) <= ratspline::detail::negligible_gap(ends);
  };
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    if (!straight(i) && bend(i) == bend(i + 1))
      check_bend(s, data, i, static_cast<T>(bend(i)), roll);
  }
  for (const std::size_t i : s.false_bends()) {
    INSIST(straight(std::max<std::size_t>(i, 1) - 1) || straight(std::min(i, data.x.size() - 2)),
           i);
  }
}

template <class T>
table<T> absolute(table<T> data) {
  for (T& y : data.y) y = std::abs(y);
  return data;
}

}  // namespace support
