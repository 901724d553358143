// One interval of a cubic over a quadratic: the rational, tension and weighted forms.
#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/segment.hpp>
#include <ratspline/forms/cubic_numerator.hpp>
#include <ratspline/forms/tense_mean.hpp>
#include <ratspline/shape/interval.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The coefficients of a denominator, in any scale.
template <class V>
struct quadratic_weights {
  V alpha;
  V gamma;
  V beta;
};

/// With t the fraction of the way from `from` to `to`, u = 1 - t and h = to - from,
///
///     s = start + h t chord - h t u (alpha a u + beta b t) / Q,
///     Q = alpha u^2 + gamma t u + beta t^2.
template <class V>
struct cubic_segment {
  V from;
  V to;
  V start;
  V chord;
  V d0;
  V b;
  V alpha;  // the largest of the three weights is 1, times `weight_scale`
  V beta;
  V gamma;
  V low;
  V high;
  V a;  // kept as well as d0, since either can be lost in the other's rounding

  RATSPLINE_INLINE static constexpr cubic_segment across(const interval<V>& given,
                                                         const quadratic_weights<V>& weights,
                                                         const value_range<V>& range) {
    const interval<V> ends = anchored(given);
    const V most = greater(greater(weights.alpha, weights.beta), magnitude(weights.gamma));
    const V left = greater(quotient(weights.alpha, most), V(smallest_normal<V>()));
    const V right = greater(quotient(weights.beta, most), V(smallest_normal<V>()));
    const V left_gap = magnitude(given.a);
    const V right_gap = magnitude(given.b);
    const V slope = magnitude(given.chord) + product(left, left_gap) + product(right, right_gap);
    const V scale = weight_scale<2>(lesser(left, right), slope, greater(left_gap, right_gap));
    const auto turn = starts_on_the_right(given);
    return {ends.x0,
            ends.x1,
            ends.y0,
            ends.chord,
            ends.d0,
            ends.b,
            choose(turn, right, left) * scale,
            choose(turn, left, right) * scale,
            quotient(weights.gamma, most) * scale,
            range.low,
            range.high,
            ends.a};
  }

  /// Whether a weight was too small to hold.
  RATSPLINE_INLINE constexpr auto saturates() const {
    return lesser(alpha, beta) <= V(smallest_normal<V>());
  }

  RATSPLINE_INLINE constexpr std::array<V, 12> fields() const {
    return {from, to, start, chord, d0, b, alpha, beta, gamma, low, high, a};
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

  /// Dube and Rana (4.8). On a convex piece no term is negative.
  RATSPLINE_INLINE constexpr V second_derivative(const V& p, const V& q) const {
    const fractions<V> at = fractions_of(p, q);
    const V under = basis(at).denominator;
    const std::array<V, 4> terms = curvature_terms();
    const auto half = [&](const V& weight, const V& numerator) RATSPLINE_INLINE_LAMBDA {
      const V scaled = quotient(weight, under);
      return product(quotient(numerator * scaled, under), scaled);
    };
    const V first = half(alpha * at.u, product(terms[0], at.u) + product(terms[1], at.t));
    const V last = half(beta * at.t, product(terms[2], at.u) + product(terms[3], at.t));
    return V(2) * ((first + last) / (to - from));
  }

  std::optional<V> closed_mean(const V& x0, const V& x1) const
    requires std::floating_point<V>
  {
    if (3 * gamma < 10 * greater(alpha, beta)) return {};
    return tense_mean(*this, x0, x1);
  }

  /// The denominator's coefficients in t / u.
  RATSPLINE_INLINE constexpr std::array<V, 3> denominator() const { return {alpha, gamma, beta}; }

  /// (s - start) / (to - from) times the denominator, as multiples of t u^2, t^2 u and t^3.
  RATSPLINE_INLINE constexpr std::array<V, 3> numerator() const {
    return {d0 * alpha, inner(), chord * beta};
  }

  /// {over, own, other, skew}, where s'' h / 2 at `from` is (own a - other b + skew chord) / over,
  /// and at `to` is its mirror image.
  constexpr std::array<V, 4> end_weights(bool at_from) const {
    return {at_from ? alpha : beta, gamma, at_from ? beta : alpha, V(0)};
  }

  /// Coefficients in t / u with the sign of s'.
  constexpr std::array<V, 5> slope_polynomial() const {
    return slope_coefficients(slope_terms(), alpha, beta);
  }

  /// The same for s'' (to - from).
  constexpr std::array<V, 4> curvature_polynomial() const {
    const std::array<V, 4> terms = curvature_terms();
    const V first = alpha / greater(alpha, beta);
    const V last = beta / greater(alpha, beta);
    return {terms[0] * first * first, terms[1] * first * first, terms[2] * last * last,
            terms[3] * last * last};
  }

 private:
  RATSPLINE_INLINE constexpr cubic_basis<V> basis(const fractions<V>& at) const {
    const V first = product(alpha * at.u, at.u);
    const V middle = product(at.t, at.u);
    const V last = product(beta * at.t, at.t);
    return {first, middle, last, first + product(gamma, middle) + last};
  }

  RATSPLINE_INLINE constexpr V inner() const { return product(gamma, chord) - product(beta, b); }

  RATSPLINE_INLINE constexpr std::array<V, 5> slope_terms() const {
    const V middle = product(chord, product(V(2) * alpha, beta) + product(gamma, gamma)) +
                     product(a * alpha, beta + gamma) - product(b * beta, alpha + gamma);
    return {d0, V(2) * inner(), middle, V(2) * (product(gamma, chord) + product(alpha, a)),
            chord + b};
  }

  RATSPLINE_INLINE constexpr std::array<V, 4> curvature_terms() const {
    return {product(gamma, a) - product(beta, b), V(3) * beta * a, V(3) * alpha * b,
            product(gamma, b) - product(alpha, a)};
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
