// The positive root of a quadratic or a cubic that is negative at zero, for scalars and vectors.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// {t, u}, where z = t / u is the least positive root of square z^2 + linear z = constant, taken
/// without cancellation. There must be one, and square * constant must not be much above 1.
template <class V>
RATSPLINE_INLINE std::array<V, 2> quadratic_root(const V& square, const V& linear,
                                                 const V& constant) {
  const V size = magnitude(linear);
  // Past this size the other term is lost; and the square must not overflow.
  const V bounded = lesser(size, V(1 / epsilon<V>()));
  const V root = square_root(
      magnitude(unfused_multiply(bounded, bounded) + unfused_multiply(V(4) * constant, square)));
  const V sum = greater(size + choose(bounded < size, size, root), V(smallest_normal<V>()));
  const auto falling = linear < V(0);
  return {choose(falling, sum, constant + constant), choose(falling, square + square, sum)};
}

/// {t, u}, with a sum of 1, where t / u is the one positive root of the sum of c[k] z^k; or zeros
/// where that was not found. c[0] is negative, c[3] is positive, and none is much above 1 in size.
///
/// Halley's method, which mostly takes three steps. A finished lane stays as it is, so that a
/// result does not depend on its neighbours in a vector.
template <class V>
RATSPLINE_INLINE std::array<V, 2> cubic_root(const std::array<V, 4>& c) {
  using T = element_t<V>;
  // The error after a step is about the cube of the step.
  constexpr T small_step = T(1) / T(1ULL << ((limits_of<T>::digits / 3) + 2));
  const V tiny(epsilon<V>() * epsilon<V>());  // below it, the products here could underflow
  // Turned round if need be, so that the root is at most 1.
  const auto turned = (c[0] + c[1]) + (c[2] + c[3]) < V(0);
  const V c0 = choose(turned, -c[3], c[0]);
  const V c1 = choose(turned, -c[2], c[1]);
  const V c2 = choose(turned, -c[1], c[2]);
  const V c3 = choose(turned, -c[0], c[3]);
  const auto [over, under] = quadratic_root(c2 + c3, c1, -c0);  // it agrees at 0 and at 1
  V z = quotient(over, greater(greater(under, over), tiny));
  const auto hopeless = -c0 < tiny;
  auto done = hopeless;
  for (int step = 0; step < 8 && !all(done); ++step) {
    const V square = z * z;
    const V first = unfused_multiply(c1, z);
    const V second = unfused_multiply(c2, square);
    const V third = unfused_multiply(c3 * z, square);
    const V value = (c0 + first) + (second + third);
    const V bend = second + unfused_multiply(V(3), third);  // z^2 f'' / 2
    const V rate = (first + second) + bend;                 // z f'
    // The floor keeps a step within twice Newton's.
    const V plain = unfused_multiply(rate, rate);
    const V divisor = greater(plain - unfused_multiply(value, bend),
                              greater(plain * V(T(1) / 2), V(smallest_normal<V>())));
    const V next = z - quotient(z * value * rate, divisor);
    z = choose(done, z, clamped(next, z * V(T(1) / 4), V(2)));
    done = done || magnitude(value) < V(small_step) * rate;
  }
  const V scale = choose(done && !hopeless, quotient(V(1), V(1) + z), V(0));
  return {choose(turned, scale, z * scale), choose(turned, z * scale, scale)};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
