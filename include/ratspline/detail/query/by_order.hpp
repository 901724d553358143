// Any curve's public queries, chosen by the order of the derivative.
#pragma once

#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <int Order, class Curve, class X>
typename Curve::value_type query_at(const Curve& curve, const X& x) {
  if constexpr (Order == 0) {
    return curve(x);
  } else if constexpr (Order == 1) {
    return curve.derivative(x);
  } else {
    return curve.second_derivative(x);
  }
}

template <int Order, class Curve, class X, class T>
void query_batch(const Curve& curve, std::span<const X> queries, std::span<T> out) {
  if constexpr (Order == 0) {
    curve.evaluate(queries, out);
  } else if constexpr (Order == 1) {
    curve.evaluate_derivative(queries, out);
  } else {
    curve.evaluate_second_derivative(queries, out);
  }
}

/// `sign` is 1 for the maximum and -1 for the minimum.
template <class Curve, class X>
auto query_extreme(const Curve& curve, const X& from, const X& to, int sign) {
  return sign > 0 ? curve.maximum(from, to) : curve.minimum(from, to);
}

/// How many queries a curve passes at once to a curve that it wraps, in arrays on the stack.
template <class T>
inline constexpr std::size_t relay_size = sizeof(T) <= 8 ? 512 : 32;

}  // namespace ratspline::inline RATSPLINE_ABI::detail
