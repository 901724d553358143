// What a slope policy is.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

template <class Result>
concept nothing_or_problem =
    std::same_as<Result, void> || std::same_as<Result, std::optional<problem>>;

template <class Policy, class T>
concept local_policy =
    requires(const Policy& policy, const table_view<T>& table, std::span<T> slopes) {
      { policy(table, slopes) } -> nothing_or_problem;
    };

/// The base of the library's policies that couple all the knots. See c2/job.hpp.
struct global {};

template <class Policy>
concept global_policy = std::derived_from<Policy, global>;

/// It solves for the slopes from a cubic form's parameters.
template <class Policy>
concept needs_parameters = Policy::needs_parameters;

}  // namespace detail

/// Called as `policy(table, slopes)`, it fills one slope a knot, in increasing x. It returns
/// nothing, or an optional `problem`.
///
/// A policy only estimates. Where an estimate rules out the shape that the curve promises, such as
/// a slope that is not zero at a peak of a monotone curve, the curve mends it.
template <class Policy, class T>
concept slope_policy =
    scalar<T> && std::copy_constructible<Policy> &&
    (detail::local_policy<Policy, detail::working_t<T>> || detail::global_policy<Policy>);

namespace slopes {

/// Which slopes are the user's own, in the order given. Those are never mended: if one rules out
/// the promised shape, that is an error. A policy that has any returns this from `pinned()`.
struct pins {
  bool first = false;
  bool interior = false;
  bool last = false;
};

}  // namespace slopes

namespace detail {

template <class Policy, class... Arguments>
constexpr std::optional<problem> call_policy(const Policy& policy, const Arguments&... arguments) {
  if constexpr (std::is_void_v<decltype(policy(arguments...))>) {
    policy(arguments...);
    return {};
  } else {
    return policy(arguments...);
  }
}

template <class T>
constexpr problem slope_not_finite(const table_view<T>& table, std::size_t knot, const T& slope) {
  const std::size_t index = table.given_index(knot);
  return {cause::not_finite, index, "slope[{}] = {} is not finite", index, slope};
}

template <class Policy>
constexpr slopes::pins pins_of(const Policy& policy) {
  if constexpr (requires { policy.pinned(); }) {
    return policy.pinned();
  } else {
    return {};
  }
}

}  // namespace detail
}  // namespace ratspline::inline RATSPLINE_ABI
