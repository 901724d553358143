// The Euclidean length of a vector.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Scaled, so that squares neither overflow nor underflow.
template <class T, std::size_t Size>
T length_of(const std::array<T, Size>& vector) {
  T scale = 0;
  for (const T& part : vector) scale = is_nan(part) ? part : greater(magnitude(part), scale);
  if (is_nan(scale) || scale == T(0) || !is_finite(scale)) return scale;
  T sum = 0;
  for (const T& part : vector) sum = sum + (quotient(part, scale) * quotient(part, scale));
  return scale * square_root(sum);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
