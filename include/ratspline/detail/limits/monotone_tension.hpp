// When the tension form can be monotone, and with which tension.
//
// Let A = d0 / chord and B = d1 / chord. If both exceed 1, r / t = ((B - 1) / (A - 1))^2 makes the
// least slope as large as it can be, and that slope is not negative iff (A - 2)(B - 2) <= 1 or one
// of them is at most 2.
#pragma once

#include <ratspline/detail/estimates/policy_roles.hpp>
#include <ratspline/detail/limits/apply_limits.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/policy/interval.hpp>
#include <ratspline/policy/parameters.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The plain cubic while A and B are at most 3. Beyond, the milder of the best ratio and the least
/// that makes every term of s' positive.
template <class V>
RATSPLINE_INLINE constexpr form::tension::parameters<V> monotone_tension(const interval<V>& ends) {
  const V first = ratio_or(ends.d0, ends.chord, V(1));
  const V last = ratio_or(ends.d1, ends.chord, V(1));
  const V gentle = lesser(first, last);
  const V steep = greater(first, last);
  const V never(largest<V>());
  const V best = ratio_or(steep - V(1), greater(gentle - V(1), V(0)), never);
  const V termwise = ratio_or(V(2) * (steep - V(2)), greater(V(2) - gentle, V(0)), never);
  const V ratio = choose(steep <= V(3), V(1), lesser(best * best, termwise));
  return {choose(first < last, ratio, V(1)), choose(first < last, V(1), ratio)};
}

/// Lowers estimates until a monotone tension exists. That cannot spoil an earlier interval.
template <class T>
constexpr std::optional<problem> limit_for_tension(const table_view<T>& table, std::span<T> slopes,
                                                   const slopes::pins& pinned) {
  for (std::size_t i = 0; i < table.intervals(); ++i) {
    const T chord = table.chord(i);
    const T first = ratio_or(slopes[i], chord, T(1));
    const T last = ratio_or(slopes[i + 1], chord, T(1));
    if (lesser(first, last) <= T(2) || (first - 2) * (last - 2) <= T(1)) continue;
    const bool keep_first = is_pinned(table, pinned, i);
    const bool keep_last = is_pinned(table, pinned, i + 1);
    if (keep_first && keep_last) {
      const std::size_t index = table.given_interval(i);
      return problem(cause::slope_breaks_shape, index,
                     "no tension makes interval {} monotone: the given slopes {} and {} are too "
                     "steep for the data's slope {}",
                     index, slopes[table.given_index(index)], slopes[table.given_index(index + 1)],
                     chord);
    }
    // Beside a slope that must stay, 1.5 is safe however steep that is.
    const T limit = keep_first || keep_last ? T(3) / 2 : T(3);
    if (!keep_first && limit < first) set_slope(table, slopes, i, limit * chord);
    if (!keep_last && limit < last) set_slope(table, slopes, i + 1, limit * chord);
  }
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
