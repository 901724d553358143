// What the two cubic segments share: a cubic numerator over any positive denominator.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/segments/segment.hpp>
#include <ratspline/policy/interval.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The factor for a segment's weights, whose largest is 1 before it: a large power of two where the
/// numerator would underflow, and 1 elsewhere. It cancels exactly in every result.
///
/// The numerator is a mean slope, of about `slope`, times a denominator that falls to `least`, the
/// smaller end weight. `gap` is the larger of |a| and |b|. No formula multiplies a slope by more
/// than `Degree` weights, or a gap by more than one fewer, so none can overflow.
template <int Degree, class V>
RATSPLINE_INLINE constexpr V weight_scale([[maybe_unused]] const V& least,
                                          [[maybe_unused]] const V& slope,
                                          [[maybe_unused]] const V& gap) {
  using T = element_t<V>;
  if constexpr (std::floating_point<T>) {
    constexpr T large = [] {
      T power = 1;
      for (int k = 0; k < (limits_of<T>::max_exponent - 16) / Degree; ++k) power *= 2;
      return power;
    }();
    const auto underflows = V(0) < slope && slope * least < V(16 * smallest_normal<T>());
    // A weight that saturates must still show it.
    const auto has_room = gap < V(large) && V(smallest_normal<T>()) < least;
    return choose(underflows && has_room, V(large), V(1));
  } else {
    return V(1);
  }
}

/// The weights of the three slopes in a segment's mean slope, and the denominator under them.
template <class V>
struct cubic_basis {
  V first;   // a multiple of u^2
  V middle;  // t u
  V last;    // a multiple of t^2
  V denominator;

  /// Sums the quartic `terms` of s'. Dividing first keeps high tension from underflowing.
  RATSPLINE_INLINE constexpr V slope(const std::array<V, 5>& terms) const {
    const V reciprocal = quotient(V(1), denominator);
    const V f = first * reciprocal;
    const V m = middle * reciprocal;
    const V l = last * reciprocal;
    return unfused_multiply(unfused_multiply(terms[0], f) + unfused_multiply(terms[1], m), f) +
           unfused_multiply(terms[2] * m, m) +
           unfused_multiply(unfused_multiply(terms[3], m) + unfused_multiply(terms[4], l), l);
  }
};

/// The coefficients in t / u of the numerator of s', given the multiples in its basis.
template <class V>
constexpr std::array<V, 5> slope_coefficients(const std::array<V, 5>& terms, const V& first,
                                              const V& last) {
  return {terms[0] * first * first, terms[1] * first, terms[2], terms[3] * last,
          terms[4] * last * last};
}

/// The fields and the evaluation that the cubic forms share. `Form` derives from it, adds three
/// weights, and has `basis`, `inner` (the middle coefficient of the mean slope) and `slope_terms`.
/// It is `cubic_over_cubic` if its denominator has a higher degree than the rest of its basis.
template <class Form, class V>
// NOLINTNEXTLINE(bugprone-crtp-constructor-accessibility): it must stay an aggregate
struct cubic_piece {
  V from;
  V to;
  V start;
  V chord;
  V d0;
  V b;
  V low;
  V high;
  V a;          // kept as well as d0, since either can be lost in the other's rounding
  V per_width;  // these two save a value its first divisions and three more steps
  V kept_inner;

  /// `left` and `right` are the weights of the interval's knots, which may be taken in either
  /// order.
  RATSPLINE_INLINE static constexpr Form with_weights(const interval<V>& given,
                                                      const value_range<V>& range, const V& left,
                                                      const V& right, const V& third) {
    const interval<V> ends = anchored(given);
    const auto turn = starts_on_the_right(given);
    // Normal, so that it neither overflows nor is flushed to zero.
    const V least(smallest_normal<V>());
    const V reciprocal = greater(quotient(V(1), greater(given.width(), least)), least);
    Form piece = assemble(ends.x0, ends.x1, ends.y0, ends.chord, ends.d0, ends.b, range.low,
                          range.high, ends.a, reciprocal, V(0), choose(turn, right, left),
                          choose(turn, left, right), third);
    piece.kept_inner = piece.inner();
    return piece;
  }

  template <class... Own>
  RATSPLINE_INLINE static constexpr Form assemble(const V& x0, const V& x1, const V& y0,
                                                  const V& slope, const V& first_slope,
                                                  const V& last_gap, const V& least, const V& most,
                                                  const V& first_gap, const V& reciprocal,
                                                  const V& middle, const Own&... own) {
    return {{x0, x1, y0, slope, first_slope, last_gap, least, most, first_gap, reciprocal, middle},
            own...};
  }

  template <class... Own>
  RATSPLINE_INLINE constexpr std::array<V, 11 + sizeof...(Own)> fields_with(
      const Own&... own) const {
    return {from, to, start, chord, d0, b, low, high, a, per_width, kept_inner, own...};
  }

  /// t and u but for a common factor, which cancels in a value.
  RATSPLINE_INLINE constexpr fractions<V> scaled(const V& p, const V& q) const {
    return {unfused_multiply(p, per_width), unfused_multiply(q, per_width)};
  }

  RATSPLINE_INLINE constexpr V value(const V& p, const V& q) const {
    const auto [t, u] = scaled(p, q);
    return value_at(p, t, u);
  }

  /// Differences from `start`, so that level data stay level and a tail keeps its digits. On a
  /// line whose slope is a power of two, a quadratic denominator divides exactly.
  RATSPLINE_INLINE constexpr V value_at(const V& p, const V& t, const V& u) const {
    const cubic_basis<V> weights = form().basis({t, u});
    const V inner = is_wrapper<V> ? form().inner() : kept_inner;
    V numerator = unfused_multiply(d0, weights.first) + unfused_multiply(inner, weights.middle) +
                  unfused_multiply(chord, weights.last);
    if constexpr (Form::cubic_over_cubic) numerator = numerator * (t + u);
    const V result = start + unfused_multiply(p, numerator / weights.denominator);
    return mend_rounding(result, clamped(result, low, high));
  }

  RATSPLINE_INLINE constexpr V derivative(const V& p, const V& q) const {
    return form().basis(fractions_of(p, q)).slope(form().slope_terms());
  }

 private:
  RATSPLINE_INLINE constexpr const Form& form() const { return static_cast<const Form&>(*this); }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
