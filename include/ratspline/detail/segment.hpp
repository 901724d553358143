// What `curve` asks of a segment form.
#pragma once

#include <concepts>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>

namespace ratspline::inline v1::detail {

/// One interval's piece of a curve: a flat record of T, where T is a scalar or a vector of them.
///
/// `from` and `to` are its knots, in either order. Its functions take p = x - from and q = to - x,
/// which have the same sign. `value` is never asked for a knot, where one of them is zero.
template <class Segment, class T>
concept segment = requires(const Segment& piece, const T& p, const T& q) {
  { piece.from } -> std::convertible_to<T>;
  { piece.to } -> std::convertible_to<T>;
  { piece.value(p, q) } -> std::same_as<T>;
  { piece.derivative(p, q) } -> std::same_as<T>;
  { piece.second_derivative(p, q) } -> std::same_as<T>;
  piece.fields();
};

template <int Order, class V, segment<V> Segment>
RATSPLINE_INLINE constexpr V derivative_of(const Segment& piece, const V& p, const V& q) {
  static_assert(Order >= 0 && Order <= 2);
  if constexpr (Order == 0) return piece.value(p, q);
  if constexpr (Order == 1) return piece.derivative(p, q);
  if constexpr (Order == 2) return piece.second_derivative(p, q);
}

template <int Order, class V, segment<V> Segment>
RATSPLINE_INLINE constexpr V derivative_at(const Segment& piece, const V& x) {
  return derivative_of<Order>(piece, V(x - piece.from), V(piece.to - x));
}

/// Whether x lies strictly between the segment's knots.
template <class V, segment<V> Segment>
RATSPLINE_INLINE constexpr auto holds(const Segment& piece, const V& x) {
  return quietly_less(lesser(piece.from, piece.to), x) &&
         quietly_less(x, greater(piece.from, piece.to));
}

}  // namespace ratspline::inline v1::detail
