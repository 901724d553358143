// One interval of a cubic over a quadratic: the rational, tension and weighted forms.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/segments/cubic_piece.hpp>
#include <ratspline/detail/segments/partial_fractions.hpp>
#include <ratspline/detail/segments/segment.hpp>
#include <ratspline/policy/interval.hpp>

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
struct cubic_segment : cubic_piece<cubic_segment<V>, V> {
  using base = cubic_piece<cubic_segment, V>;
  using base::from, base::to, base::chord, base::d0, base::a, base::b;

  static constexpr bool cubic_over_cubic = false;

  V alpha;  // the largest of the three weights is 1, times `weight_scale`
  V beta;
  V gamma;

  RATSPLINE_INLINE static constexpr cubic_segment from_interval(const interval<V>& given,
                                                                const quadratic_weights<V>& terms,
                                                                const value_range<V>& range) {
    const V most = greater(greater(terms.alpha, terms.beta), magnitude(terms.gamma));
    const V left = greater(quotient(terms.alpha, most), V(smallest_normal<V>()));
    const V right = greater(quotient(terms.beta, most), V(smallest_normal<V>()));
    const V left_gap = magnitude(given.a);
    const V right_gap = magnitude(given.b);
    const V slope = magnitude(given.chord) + unfused_multiply(left, left_gap) +
                    unfused_multiply(right, right_gap);
    const V scale = weight_scale<2>(lesser(left, right), slope, greater(left_gap, right_gap));
    return base::with_weights(given, range, left * scale, right * scale,
                              quotient(terms.gamma, most) * scale);
  }

  /// Whether a weight was too small to hold.
  RATSPLINE_INLINE constexpr auto saturates() const {
    return lesser(alpha, beta) <= V(smallest_normal<V>());
  }

  RATSPLINE_INLINE constexpr auto fields() const { return this->fields_with(alpha, beta, gamma); }

  /// Dube and Rana (4.8). On a convex piece no term is negative.
  RATSPLINE_INLINE constexpr V second_derivative(const V& p, const V& q) const {
    const fractions<V> at = fractions_of(p, q);
    const V under = basis(at).denominator;
    const std::array<V, 4> terms = curvature_terms();
    const auto half = [&](const V& weight, const V& numerator) RATSPLINE_INLINE_LAMBDA {
      const V scaled = quotient(weight, under);
      return unfused_multiply(quotient(numerator * scaled, under), scaled);
    };
    const V first =
        half(alpha * at.u, unfused_multiply(terms[0], at.u) + unfused_multiply(terms[1], at.t));
    const V last =
        half(beta * at.t, unfused_multiply(terms[2], at.u) + unfused_multiply(terms[3], at.t));
    return V(2) * ((first + last) / (to - from));
  }

  std::optional<V> closed_mean(const V& x0, const V& x1) const
    requires std::floating_point<V>
  {
    if (3 * gamma < 10 * greater(alpha, beta)) return {};
    return partial_fraction_mean(*this, x0, x1);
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
  friend base;

  RATSPLINE_INLINE constexpr cubic_basis<V> basis(const fractions<V>& at) const {
    const V first = unfused_multiply(alpha * at.u, at.u);
    const V middle = unfused_multiply(at.t, at.u);
    const V last = unfused_multiply(beta * at.t, at.t);
    return {first, middle, last, first + unfused_multiply(gamma, middle) + last};
  }

  RATSPLINE_INLINE constexpr V inner() const {
    return unfused_multiply(gamma, chord) - unfused_multiply(beta, b);
  }

  RATSPLINE_INLINE constexpr std::array<V, 5> slope_terms() const {
    const V middle =
        unfused_multiply(chord,
                         unfused_multiply(V(2) * alpha, beta) + unfused_multiply(gamma, gamma)) +
        unfused_multiply(a * alpha, beta + gamma) - unfused_multiply(b * beta, alpha + gamma);
    return {d0, V(2) * inner(), middle,
            V(2) * (unfused_multiply(gamma, chord) + unfused_multiply(alpha, a)), chord + b};
  }

  RATSPLINE_INLINE constexpr std::array<V, 4> curvature_terms() const {
    return {unfused_multiply(gamma, a) - unfused_multiply(beta, b), V(3) * beta * a,
            V(3) * alpha * b, unfused_multiply(gamma, b) - unfused_multiply(alpha, a)};
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
