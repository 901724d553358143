// Takes numbers to and from a logarithmic axis, so that knots stay exact.
#pragma once

#include <cmath>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Minus infinity at zero and NaN below it, without raising a flag.
template <class T>
RATSPLINE_INLINE T logarithm(const T& value) {
  using std::log;
  if (quietly_less(T(0), value)) [[likely]]
    return log(value);
  return value == T(0) ? T(-unbounded<T>()) : T(not_a_number<T>());
}

template <class T>
RATSPLINE_INLINE T exponential(const T& value) {
  using std::exp;
  return exp(value);
}

/// log(a / b) for a >= b > 0, with all its digits when the two are close.
template <class T>
T log_ratio(const T& a, const T& b) {
  if constexpr (std::floating_point<T>) {
    if (a / 2 < b) return std::log1p((a - b) / b);
  }
  return is_finite(T(a / b)) ? logarithm(T(a / b)) : logarithm(a) - logarithm(b);
}

/// Replaces a column by its logarithms. The pattern takes an index and its value.
template <class T>
std::optional<problem> take_logarithms(std::span<T> column, const char* pattern) {
  for (std::size_t i = 0; i < column.size(); ++i) {
    if (!(T(0) < column[i])) return problem(cause::wrong_shape, i, pattern, i, column[i]);
    column[i] = logarithm(column[i]);
  }
  return {};
}

/// A number of the table, and what the wrapped curve has for it.
template <class T>
struct log_pair {
  T plain;
  T mapped;
};

/// exp(mapped), mended so that it is exact at both pairs, and on the right side of each.
/// exp(log(y)) alone can miss y by many roundings. If the pairs' logarithms are equal, `first`
/// wins.
template <class T>
RATSPLINE_INLINE T exponential_near(const T& mapped, const log_pair<T>& first,
                                    const log_pair<T>& second) {
  if (is_nan(mapped)) return mapped;
  const T value = exponential(mapped);
  if (lesser(first.mapped, second.mapped) < mapped && mapped < greater(first.mapped, second.mapped))
      [[likely]] {
    return mend_rounding(value, clamped(value, lesser(first.plain, second.plain),
                                        greater(first.plain, second.plain)));
  }
  const auto mended = [&](const T& plain, const log_pair<T>& pair) {
    if (mapped == pair.mapped) return pair.plain;
    return mapped < pair.mapped ? lesser(plain, pair.plain) : greater(plain, pair.plain);
  };
  return mend_rounding(value, mended(mended(value, second), first));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
