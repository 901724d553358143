// What `curve` asks of a segment form.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/record.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// One interval's piece of a curve: a flat record of V, which is a scalar or a vector of them.
/// docs/extending.md describes every member, and has a whole example.
///
/// `from` and `to` are its knots, in either order. `value` takes p = x - from and q = to - x, which
/// have one sign, and is never asked for a knot.
template <class Segment, class V>
concept evaluable_segment = requires(const Segment& piece, const V& p, const V& q) {
  { piece.from } -> std::convertible_to<V>;
  { piece.to } -> std::convertible_to<V>;
  { piece.value(p, q) } -> std::same_as<V>;
  piece.fields();
};

// Integrals need one of these three: a closed form, or a way to tell how near the poles are.
template <class Segment>
concept has_integral = requires(const Segment& s) { s.integral(s.from, s.to); };
template <class Segment>
concept has_denominator = requires(const Segment& s) { s.denominator(); };
template <class Segment>
concept has_smoothness_test =
    requires(const Segment& s) { s.is_smooth_near(s.from, s.from, s.from); };

/// All that a curve needs. The derivatives take p and q in any proportion.
template <class Segment, class V>
concept segment =
    evaluable_segment<Segment, V> && requires(const Segment& piece, const V& p, const V& q) {
      { piece.start } -> std::convertible_to<V>;
      { piece.derivative(p, q) } -> std::same_as<V>;
      { piece.second_derivative(p, q) } -> std::same_as<V>;
      piece.curvature_polynomial();
    } && (has_integral<Segment> || has_denominator<Segment> || has_smoothness_test<Segment>);

// The rest are optional. Each makes some query faster or more exact.
template <class Segment>
concept has_range = requires(const Segment& s) {
  s.low;
  s.high;
};
template <class Segment>
concept always_monotone = Segment::never_turns;
template <class Segment>
concept has_slope_polynomial = requires(const Segment& s) { s.slope_polynomial(); };
template <class Segment>
concept has_value_at_fractions = requires(const Segment& s) { s.value_at(s.from, s.from, s.from); };
template <class Segment>
concept has_value_from_ratios = requires(const Segment& s) { s.value_from_ratios(s.from, s.from); };
template <class Segment>
concept has_closed_mean = requires(const Segment& s) { s.closed_mean(s.from, s.to); };
template <class Segment>
concept has_closed_inverse = requires(const Segment& s) { s.inverse(s.from, s.from); };
template <class Segment>
concept has_cubic_numerator = has_denominator<Segment> && requires(const Segment& s) {
  s.numerator();
  s.chord;
};

// These say which fields carry the rounding of the chord.
template <class Segment>
concept keeps_a_and_b = requires(const Segment& s) {
  s.chord;
  s.a;
  s.b;
};
template <class Segment>
concept mixes_a_and_b = Segment::mixes_a_and_b;
template <class Segment>
concept keeps_end_slopes = requires(const Segment& s) {
  s.chord;
  s.d0;
  s.d1;
};

/// The fractions of the way from a segment's start, and to its end.
template <class V>
struct fractions {
  V t;
  V u;
};

template <class V>
RATSPLINE_INLINE constexpr fractions<V> fractions_of(const V& p, const V& q) {
  return {quotient(p, V(p + q)), quotient(q, V(p + q))};
}

template <int Order, class V, evaluable_segment<V> Segment>
RATSPLINE_INLINE constexpr V derivative_of(const Segment& piece, const V& p, const V& q) {
  static_assert(Order >= 0 && Order <= 2);
  if constexpr (Order == 0) return piece.value(p, q);
  if constexpr (Order == 1) return piece.derivative(p, q);
  if constexpr (Order == 2) return piece.second_derivative(p, q);
}

template <int Order, class V, evaluable_segment<V> Segment>
RATSPLINE_INLINE constexpr V derivative_at(const Segment& piece, const V& x) {
  return derivative_of<Order>(piece, V(x - piece.from), V(piece.to - x));
}

/// Whether x lies strictly between the segment's knots.
template <class V, evaluable_segment<V> Segment>
RATSPLINE_INLINE constexpr auto contains(const Segment& piece, const V& x) {
  return quietly_less(lesser(piece.from, piece.to), x) &&
         quietly_less(x, greater(piece.from, piece.to));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
