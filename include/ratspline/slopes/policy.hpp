// What a slope policy is.
#pragma once

#include <concepts>
#include <optional>
#include <span>
#include <type_traits>
#include <ratspline/errors.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline v1 {
namespace detail {

template <class Result>
concept nothing_or_problem =
    std::same_as<Result, void> || std::same_as<Result, std::optional<problem>>;

}  // namespace detail

/// Fills one slope a knot, in increasing x. It returns nothing, or an optional `problem`.
///
/// A policy only estimates. Where an estimate rules out the shape that the curve promises, such as
/// a slope that is not zero at a peak of a monotone curve, the curve mends it.
template <class Policy, class T>
concept slope_policy =
    scalar<T> && std::copy_constructible<Policy> &&
    requires(const Policy& policy, const table_view<T>& table, std::span<T> slopes) {
      { policy(table, slopes) } -> detail::nothing_or_problem;
    };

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

template <class Policy>
constexpr slopes::pins pins_of(const Policy& policy) {
  if constexpr (requires { policy.pinned(); }) {
    return policy.pinned();
  } else {
    return {};
  }
}

}  // namespace detail
}  // namespace ratspline::inline v1
