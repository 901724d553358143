// One interval of a cubic over a cubic (Sarfraz and Hussain 2006).
#pragma once

#include <array>
#include <cstddef>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/segment.hpp>
#include <ratspline/forms/cubic_numerator.hpp>
#include <ratspline/forms/parameters.hpp>
#include <ratspline/shape/interval.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// With t the fraction of the way from `from` to `to`, u = 1 - t and h = to - from,
///
///     s = start + h t chord - h t u (k a u + k b t + t u chord (v - w)) / Q,
///     Q = k u^3 + v t u^2 + w t^2 u + k t^3.
template <class V>
struct biased_segment {
  V from;
  V to;
  V start;
  V chord;
  V d0;
  V b;
  V v;  // the largest of v, w and k is 1, times `weight_scale`
  V w;
  V k;
  V low;
  V high;
  V a;  // kept as well as d0, since either can be lost in the other's rounding

  RATSPLINE_INLINE static constexpr biased_segment across(const interval<V>& given,
                                                          const form::biased::parameters<V>& pull,
                                                          const value_range<V>& range) {
    const interval<V> ends = anchored(given);
    const V most = greater(greater(pull.v, pull.w), V(1));
    const V left = quotient(pull.v, most);
    const V right = quotient(pull.w, most);
    const V outer = greater(quotient(V(1), most), V(smallest_normal<V>()));
    const V gap = greater(magnitude(given.a), magnitude(given.b));
    const V scale = weight_scale<3>(outer, magnitude(given.chord) + product(outer, gap), gap);
    const auto turn = starts_on_the_right(given);
    return {ends.x0,
            ends.x1,
            ends.y0,
            ends.chord,
            ends.d0,
            ends.b,
            choose(turn, right, left) * scale,
            choose(turn, left, right) * scale,
            outer * scale,
            range.low,
            range.high,
            ends.a};
  }

  /// Whether a weight was too thin to hold.
  RATSPLINE_INLINE constexpr auto saturates() const { return k <= V(smallest_normal<V>()); }

  RATSPLINE_INLINE constexpr std::array<V, 12> fields() const {
    return {from, to, start, chord, d0, b, v, w, k, low, high, a};
  }

  RATSPLINE_INLINE constexpr V value(const V& p, const V& q) const {
    const auto [t, u] = fractions_of(p, q);
    return value_at(p, t, u);
  }

  RATSPLINE_INLINE constexpr V value_at(const V& p, const V& t, const V& u) const {
    const V result = basis({t, u}).value(start, p, d0, inner(), chord);
    return last_bit(result, clamped(result, low, high));
  }

  RATSPLINE_INLINE constexpr V derivative(const V& p, const V& q) const {
    return basis(fractions_of(p, q)).slope(slope_terms());
  }

  RATSPLINE_INLINE constexpr V second_derivative(const V& p, const V& q) const {
    const fractions<V> at = fractions_of(p, q);
    const cubic_basis<V> weights = basis(at);
    const V thin = quotient(k, weights.denominator);
    const V middle = quotient(weights.middle, weights.denominator);
    const curvature terms = curvature_terms();
    const V total =
        product(quotient(homogeneous(terms.by_k_squared, at) * thin, weights.denominator), thin) +
        product(
            (product(homogeneous(terms.by_k, at), thin) + product(terms.plain, middle)) * middle,
            middle);
    return V(2) * (total / (to - from));
  }

  /// The denominator's coefficients in t / u.
  RATSPLINE_INLINE constexpr std::array<V, 4> denominator() const { return {k, v, w, k}; }

  /// As for `cubic_segment`.
  RATSPLINE_INLINE constexpr std::array<V, 3> numerator() const {
    return {d0 * k, inner(), chord * k};
  }

  /// As for `cubic_segment`.
  constexpr std::array<V, 4> end_weights(bool at_from) const {
    return {k, (at_from ? v : w) - k, k, at_from ? w - v : v - w};
  }

  /// Coefficients in t / u with the sign of s'.
  constexpr std::array<V, 5> slope_polynomial() const {
    return slope_coefficients(slope_terms(), k, k);
  }

  /// The same for s'' (to - from).
  constexpr std::array<V, 7> curvature_polynomial() const {
    const curvature terms = curvature_terms();
    std::array<V, 7> result = terms.by_k_squared;
    if (v == w) return result;
    for (V& coefficient : result) coefficient = coefficient * k * k;
    for (std::size_t j = 0; j < 3; ++j) result[j + 2] = result[j + 2] + (terms.by_k[j] * k);
    result[3] = result[3] + terms.plain;
    return result;
  }

 private:
  /// The sextic numerator of s'', by powers of k, which can be tiny. With v = w the last two
  /// vanish, and on a convex piece no term is negative.
  struct curvature {
    std::array<V, 7> by_k_squared;
    std::array<V, 3> by_k;  // times t^2 u^2
    V plain;                // times t^3 u^3
  };

  template <std::size_t Size>
  RATSPLINE_INLINE static constexpr V homogeneous(const std::array<V, Size>& terms,
                                                  const fractions<V>& at) {
    V sum = terms[0];
    V power = at.t;
    for (std::size_t j = 1; j < Size; ++j, power = power * at.t) {
      sum = product(sum, at.u) + product(terms[j], power);
    }
    return sum;
  }

  RATSPLINE_INLINE constexpr cubic_basis<V> basis(const fractions<V>& at) const {
    const V first = product(k * at.u, at.u);
    const V middle = product(at.t, at.u);
    const V last = product(k * at.t, at.t);
    return {first, middle, last,
            product(first + product(v, middle), at.u) + product(last + product(w, middle), at.t)};
  }

  RATSPLINE_INLINE constexpr V inner() const { return product(w, chord) - product(k, chord + b); }

  RATSPLINE_INLINE constexpr std::array<V, 5> slope_terms() const {
    const V d1 = chord + b;
    const V middle = product(chord, product(V(3) * k, k) + product(v, w)) -
                     product(k, product(w, d0) + product(v, d1));
    return {d0, V(2) * inner(), middle, V(2) * (product(v, chord) - product(k, d0)), d1};
  }

  RATSPLINE_INLINE constexpr curvature curvature_terms() const {
    const V skew = v - w;
    const V c = product(chord, skew);
    const V three(3);
    const auto cross = [](const V& e, const V& f, const V& g, const V& h)
                           RATSPLINE_INLINE_LAMBDA { return product(e, f) - product(g, h); };
    return {
        {cross(a, v - k, b, k) - c, three * cross(a, w, b, k), three * cross(a, k + k + w, b, skew),
         product(V(7), product(k, a + b) + c) + cross(a, v, -b, w),
         three * cross(b, k + k + v, -a, skew), three * cross(b, v, a, k),
         cross(b, w - k, a, k) - c},
        {three * c * w, skew * cross(a, w, b, v), three * c * v},
        c * v * w};
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
