// What `curve` asks of a segment form.
#pragma once

#include <concepts>
#include <cstddef>
#include <utility>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// One interval's piece of a curve: a flat record of T, where T is a scalar or a vector of them.
///
/// `from` and `to` are its knots, in either order. Its functions take p = x - from and q = to - x,
/// which have the same sign. `value` is not asked for a knot, where one of them is zero. A form
/// also has `derivative` and `second_derivative`, which need p and q only in proportion; `start`,
/// its value at `from`; and the hooks that docs/architecture.md lists.
template <class Segment, class T>
concept segment = requires(const Segment& piece, const T& p, const T& q) {
  { piece.from } -> std::convertible_to<T>;
  { piece.to } -> std::convertible_to<T>;
  { piece.value(p, q) } -> std::same_as<T>;
  piece.fields();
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

/// A segment from its fields, in order. One that holds another segment says how.
template <class Segment, class... Fields>
RATSPLINE_INLINE constexpr Segment assembled(const Fields&... fields) {
  if constexpr (requires { Segment::assemble(fields...); }) {
    return Segment::assemble(fields...);
  } else {
    return Segment{fields...};
  }
}

/// The same segment in another scalar, or in every lane of a vector.
template <class To, template <class> class Segment, class T>
RATSPLINE_INLINE constexpr Segment<To> converted(const Segment<T>& piece) {
  const auto fields = piece.fields();
  return [&]<std::size_t... Field>(std::index_sequence<Field...>) RATSPLINE_INLINE_LAMBDA {
    return assembled<Segment<To>>(To(fields[Field])...);
  }(std::make_index_sequence<sizeof(Segment<T>) / sizeof(T)>{});
}

/// Whether x lies strictly between the segment's knots.
template <class V, segment<V> Segment>
RATSPLINE_INLINE constexpr auto holds(const Segment& piece, const V& x) {
  return quietly_less(lesser(piece.from, piece.to), x) &&
         quietly_less(x, greater(piece.from, piece.to));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
