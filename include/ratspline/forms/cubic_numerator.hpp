// What the two cubic segments share: a cubic numerator over any positive denominator.
#pragma once

#include <array>
#include <concepts>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>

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

  /// Differences from `start`, so that level data stay level and a tail keeps its digits. On a
  /// line whose slope is a power of two the quotient is exact. Products are rounded one by one, so
  /// that every instruction set agrees.
  RATSPLINE_INLINE constexpr V value(const V& start, const V& p, const V& d0, const V& inner,
                                     const V& chord) const {
    const V numerator = product(d0, first) + product(inner, middle) + product(chord, last);
    return start + product(p, numerator / denominator);
  }

  /// Sums the quartic `terms` of s'. Dividing first keeps high tension from underflowing.
  RATSPLINE_INLINE constexpr V slope(const std::array<V, 5>& terms) const {
    const V reciprocal = quotient(V(1), denominator);
    const V f = first * reciprocal;
    const V m = middle * reciprocal;
    const V l = last * reciprocal;
    return product(product(terms[0], f) + product(terms[1], m), f) + product(terms[2] * m, m) +
           product(product(terms[3], m) + product(terms[4], l), l);
  }
};

/// The coefficients in t / u of the numerator of s', given the multiples in its basis.
template <class V>
constexpr std::array<V, 5> slope_coefficients(const std::array<V, 5>& terms, const V& first,
                                              const V& last) {
  return {terms[0] * first * first, terms[1] * first, terms[2], terms[3] * last,
          terms[4] * last * last};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
