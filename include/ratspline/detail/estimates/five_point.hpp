// Estimates at a knot from the intervals around it, written for vectors of knots.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// part / (part + rest), for widths.
template <class V>
RATSPLINE_INLINE constexpr V share(const V& part, const V& rest) {
  return quotient(part, lesser(part + rest, V(largest<V>())));
}

/// Gives a table of two points the slopes of its line, and says whether it did.
template <class T>
constexpr bool line_if_two_points(const table_view<T>& table, std::span<T> slopes) {
  if (table.size() == 2) slopes[0] = slopes[1] = table.chord(0);
  return table.size() == 2;
}

/// The two intervals that meet at an interior knot.
template <class V>
struct three_point {
  V left;         // chord
  V right;        // chord
  V left_share;   // of the two widths
  V right_share;  // of the two widths

  three_point() = default;
  RATSPLINE_INLINE constexpr three_point(const V& left_chord, const V& right_chord,
                                         const V& left_width, const V& right_width)
      : left(left_chord),
        right(right_chord),
        left_share(share(left_width, right_width)),
        right_share(share(right_width, left_width)) {}

  template <class T>
  RATSPLINE_INLINE constexpr three_point(const table_view<T>& table, std::size_t before,
                                         std::size_t after)
      : three_point(table.template chord<V>(before), table.template chord<V>(after),
                    table.template width<V>(before), table.template width<V>(after)) {}

  template <class T>
  RATSPLINE_INLINE constexpr three_point(const table_view<T>& table, std::size_t knot)
      : three_point(table, knot - 1, knot) {}

  RATSPLINE_INLINE three_point<element_t<V>> lane(std::size_t i) const {
    three_point<element_t<V>> one;
    one.left = left.raw[i];
    one.right = right.raw[i];
    one.left_share = left_share.raw[i];
    one.right_share = right_share.raw[i];
    return one;
  }

  /// The chord across both intervals.
  RATSPLINE_INLINE constexpr V long_chord() const {
    return unfused_multiply(left, left_share) + unfused_multiply(right, right_share);
  }

  /// The slope of the parabola through the three points.
  RATSPLINE_INLINE constexpr V parabola() const {
    const V mean = unfused_multiply(left, right_share) + unfused_multiply(right, left_share);
    return mend_rounding(mean, clamped(mean, lesser(left, right), greater(left, right)));
  }

  /// The weighted harmonic mean of the chords (Delbourgo 1984, section 3.3), or zero unless they
  /// have one sign. The clamps hold in exact arithmetic; they keep underflow from dividing by zero.
  RATSPLINE_INLINE constexpr V harmonic() const { return harmonic(left_share, right_share); }

  /// The same as left * right / (of_left * left + of_right * right), for other shares.
  RATSPLINE_INLINE constexpr V harmonic(const V& of_left, const V& of_right) const {
    const auto monotone = same_sign(left, right);
    const auto steepens = magnitude(left) < magnitude(right);
    const V low = divisor_or_one(monotone, magnitude(choose(steepens, left, right)));
    const V high = divisor_or_one(monotone, magnitude(choose(steepens, right, left)));
    const V between =
        magnitude(unfused_multiply(left, of_left) + unfused_multiply(right, of_right));
    const V estimate = low * (high / mend_rounding(between, clamped(between, low, high)));
    const V mean = mend_rounding(estimate, lesser(estimate, high));
    return choose(monotone, choose(left < V(0), V(-mean), mean), V(0));
  }

  /// The harmonic slope at the first or the last of the three points (Delbourgo 1984, 3.3.5), but
  /// at most `most` times the chord there, which is also its value where the data turn.
  RATSPLINE_INLINE constexpr V harmonic_end(bool first, const V& most) const {
    const V& nearest = first ? left : right;
    const V& next = first ? right : left;
    const V ratio = long_chord() / divisor_or_one(!(next == V(0)), next);
    return saturated(V(nearest * choose(same_sign(nearest, next), lesser(ratio, most), most)));
  }
};

/// The slope at knot i of a mean of two cubics: the one through knots i - 2 to i + 1, and with the
/// share `ahead_share` the one through i - 1 to i + 2.
///
/// Neville's scheme on the slopes of three parabolas. Every weight is a ratio of widths within
/// [0, 1], so it serves any scale and any unevenness, and is quicker than `polynomial_slope`.
template <class V, class T>
RATSPLINE_INLINE constexpr V between_cubics(const table_view<T>& table, std::size_t i,
                                            const three_point<V>& middle, const V& ahead_share) {
  const auto span = [&](std::size_t from, std::size_t to) RATSPLINE_INLINE_LAMBDA {
    return V(table.template x<V>(i - 2 + to) - table.template x<V>(i - 2 + from));
  };
  // Differences of chords near the largest number would overflow; eighths of them cannot.
  const auto eighth = [](const V& chord)
                          RATSPLINE_INLINE_LAMBDA { return opaque(V(chord * V(T(0.125)))); };
  const V left = eighth(middle.left);
  const V right = eighth(middle.right);
  const V behind =
      towards(left, eighth(table.template chord<V>(i - 2)), quotient(span(2, 1), span(0, 2)));
  const V ahead =
      towards(right, eighth(table.template chord<V>(i + 1)), quotient(span(3, 2), span(2, 4)));
  const V centred = towards(left, right, middle.left_share);
  const V cubic_behind = towards(centred, behind, quotient(span(2, 3), span(0, 3)));
  const V cubic_ahead = towards(centred, ahead, quotient(span(1, 2), span(1, 4)));
  return saturated(towards(cubic_behind, cubic_ahead, ahead_share) * V(8));
}

/// The slope at knot i of the quartic through it and two knots on each side.
template <class V, class T>
RATSPLINE_INLINE constexpr V quartic_slope(const table_view<T>& table, std::size_t i,
                                           const three_point<V>& middle) {
  const V first = table.template x<V>(i - 2);
  return between_cubics(
      table, i, middle,
      quotient(table.template x<V>(i) - first, table.template x<V>(i + 2) - first));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
