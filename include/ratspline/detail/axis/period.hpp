// Brings the queries of a periodic curve into its table.
#pragma once

#include <cmath>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/dispatch.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Whether x is so few periods away that `nearby_phase` serves. It must not be NaN.
template <class V>
RATSPLINE_INLINE constexpr auto is_nearby(const V& x, const V& first, const V& last) {
  return magnitude(x - first) < (last - first) * V(1024);
}

/// Takes whole periods off x, with the same result for scalars and vectors.
template <class V>
RATSPLINE_INLINE constexpr V nearby_phase(const V& x, const V& first, const V& last) {
  const V period = last - first;
  const V shift(element_t<V>(3) / 2 / epsilon<V>());  // adding it rounds to a whole number
  const V laps = opaque(quotient(x - first, period) + shift) - shift;
  const V nearest = x - unfused_multiply(laps, period);
  const V phase = choose(nearest < first, x - unfused_multiply(laps - V(1), period), nearest);
  return choose(first <= x && x <= last, x, clamped(phase, first, last));
}

/// `std::fmod` for a positive period, in a fraction of the code: long division, in which each
/// subtraction is exact.
template <std::floating_point T>
constexpr T remainder_by_halving(T length, T period) {
  T rest = magnitude(length);
  T step = period;
  while (step <= rest - step) step *= 2;
  for (; period <= step; step /= 2) {
    if (step <= rest) rest -= step;
  }
  return length < 0 ? -rest : rest;
}

/// The point of [first, last] that is a whole number of periods from x, or NaN if x is not finite.
template <class T>
constexpr T wrapped(const T& x, const T& first, const T& last) {
  if (is_nan(x) || !is_finite(x)) return T(not_a_number<T>());
  if constexpr (vectorisable<T>) {
    if (is_nearby(x, first, last)) return nearby_phase(x, first, last);
  }
  if (first <= x && x <= last) return x;
  const T period = last - first;
  const auto remainder = [&](const T& length) -> T {
    if constexpr (std::floating_point<T> && RATSPLINE_FIRMWARE != 0) {
      return remainder_by_halving(length, period);
    } else if constexpr (std::floating_point<T>) {
      return std::fmod(length, period);
    } else {
      return length - (period * std::floor(as_double(length / period)));
    }
  };
  T phase = remainder(remainder(x) - remainder(first));
  if (phase < T(0)) phase = phase + period;
  return mend_rounding(first + phase, clamped(first + phase, first, last));
}

/// Splits [from, to] into stretches of [first, last], and calls `visit(start, end, times)` for each
/// with how often it occurs. Both ends must be finite.
template <class T, class Visit>
void for_each_lap(const T& from, const T& to, const T& first, const T& last, const Visit& visit) {
  const T start = wrapped(from, first, last);
  const T end = wrapped(to, first, last);
  using count = std::conditional_t<std::same_as<T, float>, float, double>;
  const count laps = std::round(static_cast<count>((to - end) / (last - first)) -
                                static_cast<count>((from - start) / (last - first)));
  if (laps < 1) return visit(start, greater(start, end), T(1));
  visit(start, last, T(1));
  visit(first, end, T(1));
  if (laps >= 2) visit(first, last, static_cast<T>(laps - 1));
}

template <class T>
constexpr void wrap_all(std::span<const T> queries, std::span<T> out, const T& first,
                        const T& last) {
  const auto step = [=]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
    const V x = load<V>(&queries[i]);
    if (!all(is_nearby(comparable(x), V(first), V(last)))) return false;
    store(&out[i], nearby_phase(x, V(first), V(last)));
    return true;
  };
  for (std::size_t i = 0; i < queries.size();) {
    i = vector_sweep<T>(i, queries.size(), step);
    for (const std::size_t end = lesser(i + 16, queries.size()); i < end; ++i)
      out[i] = wrapped(queries[i], first, last);
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
