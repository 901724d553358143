// The signs that a segment's derivatives take, decided from its coefficients.
#pragma once

#include <array>
#include <cstddef>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/polynomial.hpp>
#include <ratspline/detail/segment.hpp>

namespace ratspline::inline v1::detail {

/// A number, and the total size of the terms that it came from, which bounds its rounding error.
template <class Real>
struct summed {
  Real value = 0;
  Real size = 0;

  summed() = default;
  constexpr summed(Real exact) : value(exact), size(magnitude(exact)) {}
  constexpr summed(Real result, Real terms) : value(result), size(terms) {}

  constexpr summed operator-() const { return {-value, size}; }
  constexpr summed operator+(const summed& other) const {
    return {value + other.value, size + other.size};
  }
  constexpr summed operator-(const summed& other) const {
    return {value - other.value, size + other.size};
  }
  constexpr summed operator*(const summed& other) const {
    return {value * other.value, size * other.size};
  }
  constexpr summed operator/(const summed& other) const {
    return {value / other.value, size / magnitude(other.value)};
  }
  constexpr bool operator<(const summed& other) const { return value < other.value; }
  constexpr bool operator==(const summed& other) const { return value == other.value; }
};

template <class Real>
struct element_of<summed<Real>> {
  using type = Real;
};

struct signs {
  bool positive;
  bool negative;
};

/// A sign counts where the polynomial has it by more than the rounding of T.
template <class T, class Real, std::size_t Size>
signs signs_of(const std::array<summed<Real>, Size>& polynomial) {
  const auto below_zero = [&](Real side) {
    std::array<Real, Size> padded{};
    for (std::size_t k = 0; k < Size; ++k) {
      padded[k] = (side * polynomial[k].value) + (Real{16 * epsilon<T>()} * polynomial[k].size);
    }
    return is_negative_somewhere(padded);
  };
  return {below_zero(-1), below_zero(1)};
}

/// Where a segment holds a and b, they count as the differences from the chord that they are.
template <template <class> class Segment, class T>
Segment<summed<wide_t<T>>> with_slope_rounding(const Segment<T>& piece) {
  auto tracked = converted<summed<wide_t<T>>>(piece);
  if constexpr (requires { tracked.chord.size + tracked.a.size; }) {
    tracked.chord.size = greater<wide_t<T>>(tracked.chord.size, smallest_normal<T>());
    tracked.a.size += tracked.chord.size;
    tracked.b.size += tracked.chord.size;
  }
  return tracked;
}

template <template <class> class Segment, class T>
signs slope_signs(const Segment<T>& piece) {
  return signs_of<T>(with_slope_rounding(piece).slope_polynomial());
}

/// The values of t / u at which s' changes sign, in increasing order.
template <class Segment>
auto slope_roots(const Segment& piece) {
  return sign_changes(piece.slope_polynomial());
}

template <template <class> class Segment, class T>
signs curvature_signs(const Segment<T>& piece) {
  const signs found = signs_of<T>(converted<summed<wide_t<T>>>(piece).curvature_polynomial());
  return piece.from < piece.to ? found : signs{found.negative, found.positive};
}

/// s'' at one of the segment's knots, with the size of its terms.
template <template <class> class Segment, class T>
summed<wide_t<T>> end_curvature(const Segment<T>& piece, const T& knot) {
  using number = summed<wide_t<T>>;
  return with_slope_rounding(piece).second_derivative(number(knot - piece.from),
                                                      number(piece.to - knot));
}

}  // namespace ratspline::inline v1::detail
