// Runs a local policy, and makes it periodic. The seam is the knot where a periodic table wraps.
#pragma once

#include <ratspline/detail/estimates/policy_roles.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/table/seam_values.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A policy sees a table with two ends. So the slopes near the seam are estimated again from a
/// short table of the points on both sides of it, in which the seam is the middle knot, at x = 0.
template <class T, class Policy>
RATSPLINE_COLD constexpr std::optional<problem> estimate_across_seam(const Policy& policy,
                                                                     const table_view<T>& table,
                                                                     std::span<T> slopes) {
  constexpr std::size_t reach = 3;  // how many knots each way a policy may read
  constexpr std::size_t centre = 2 * reach;
  const std::size_t count = table.intervals();
  const auto knot = [&](std::size_t k) { return ((centre * count) + k - centre) % count; };
  // The short table's x are sums of widths, outwards from the seam. A width so small that adding it
  // would change nothing is enlarged, since x must increase strictly.
  const auto beyond = [](const T& from, const T& width) {
    return from + greater(lesser(width, T(largest<T>() / 32)), from * T(4 * epsilon<T>()));
  };
  std::array<T, (2 * centre) + 1> x{};
  std::array<T, x.size()> y{};
  std::array<T, x.size()> estimates{};
  x[centre] = 0;
  for (std::size_t k = 1; k <= centre; ++k) {
    x[centre + k] = beyond(x[centre + k - 1], table.width(knot(centre + k - 1)));
    x[centre - k] = -beyond(-x[centre - k + 1], table.width(knot(centre - k)));
  }
  for (std::size_t k = 0; k < y.size(); ++k) y[k] = table.y(knot(k));
  if (auto found =
          call_policy(policy, table_view<T>(x, y, table.reversed()), std::span<T>(estimates)))
    return found;
  for (std::size_t k = centre - reach + 1; k < centre + reach; ++k) slopes[knot(k)] = estimates[k];
  slopes.back() = slopes.front();
  return {};
}

/// Runs a local policy, across the seam too if the table is periodic. The two ends are then one
/// knot, so a slope that the user gave for either is used for both.
template <class T, class Policy>
constexpr std::optional<problem> estimate(const Policy& policy, const table_view<T>& table,
                                          std::span<T> slopes) {
  if (auto found = call_policy(policy, table, slopes)) return found;
  const slopes::pins pinned = pins_of(policy);
  if (!table.periodic() || pinned.interior) return {};
  const T first = slopes[table.given_index(0)];
  const T last = slopes[table.given_index(table.intervals())];
  if (auto found = estimate_across_seam(policy, table, slopes)) return found;
  if (pinned.first || pinned.last) {
    slopes[table.given_index(0)] = pinned.first ? first : last;
    slopes[table.given_index(table.intervals())] = pinned.last ? last : first;
  }
  return {};
}

/// Given end slopes may differ by rounding, as end values may. They are left as given.
template <class T>
constexpr std::optional<problem> check_seam(const table_view<T>& table, std::span<const T> slopes) {
  if (!table.periodic() || slopes.front() == slopes.back() ||
      is_nan(slopes.front() + slopes.back()))
    return {};
  seam_tolerance<T> tolerance{T(epsilon<T>())};
  tolerance.measure(slopes);
  if (tolerance.covers(slopes.front(), slopes.back())) return {};
  const std::size_t last = table.intervals();
  return problem(cause::not_periodic, last,
                 "a periodic curve needs equal slopes at its ends, but they are given as {} and {}",
                 slopes[table.given_index(0)], slopes[table.given_index(last)]);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
