// Two operations of a single query for the price of one, in the 16-byte vectors that every
// processor with a vector path has.
#pragma once

#include <type_traits>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/native.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

#ifdef RATSPLINE_SIMD

using double_pair = native<double, 16>;

RATSPLINE_INLINE double_pair lesser(const double_pair& a, const double_pair& b) {
  return a < b ? a : b;
}

RATSPLINE_INLINE double_pair greater(const double_pair& a, const double_pair& b) {
  return b < a ? a : b;
}

#endif

/// p / q + a and q / p + b. The divider sets the pace of a single query.
template <class V>
RATSPLINE_INLINE constexpr std::array<V, 2> both_ratios_plus(const V& p, const V& q, const V& a,
                                                             const V& b) {
#ifdef RATSPLINE_SIMD
  if constexpr (vectorisable<V>) {
    if (!std::is_constant_evaluated()) {
      using pair = native<V, 16>;
      pair sums{};
      if constexpr (std::same_as<V, float>) {
        // The spare lanes repeat the work, and are kept, so that they never divide by zero.
        sums = opaque(pair{p, q, p, q} / pair{q, p, q, p}) + pair{a, b, a, b};
      } else {
        sums = (pair{p, q} / pair{q, p}) + pair{a, b};
      }
      return {sums[0], sums[1]};
    }
  }
#endif
  return {quotient(p, q) + a, quotient(q, p) + b};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
