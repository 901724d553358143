// Known slopes at the ends, with a policy for the rest.
#pragma once

#include <concepts>
#include <optional>
#include <span>
#include <utility>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline v1 {
namespace detail {

template <class End>
concept end_slope = number<End> || std::same_as<End, std::nullopt_t> ||
                    (number<typename End::value_type> &&
                     std::same_as<End, std::optional<typename End::value_type>>);

template <class T, end_slope End>
constexpr std::optional<T> known_slope(const End& end) {
  if constexpr (number<End>) {
    return static_cast<T>(end);
  } else if constexpr (std::same_as<End, std::nullopt_t>) {
    return {};
  } else {
    return end ? known_slope<T>(*end) : std::nullopt;
  }
}

}  // namespace detail

namespace slopes {

/// Sets the slopes at the first and the last point, in the table's order. Each is a number,
/// `std::nullopt` to leave that end to the policy, or a `std::optional` that decides at run time.
template <class Policy, detail::end_slope First = std::optional<double>,
          detail::end_slope Last = std::optional<double>>
class with_ends {
 public:
  constexpr with_ends(Policy policy, First first, Last last)
      : policy_(std::move(policy)), first_(std::move(first)), last_(std::move(last)) {}

  template <scalar T>
    requires slope_policy<Policy, T>
  constexpr std::optional<problem> operator()(const table_view<T>& table, std::span<T> out) const {
    if (auto found = detail::call_policy(policy_, table, out)) return found;
    if (const auto slope = detail::known_slope<T>(first_)) out[table.given_index(0)] = *slope;
    if (const auto slope = detail::known_slope<T>(last_)) {
      out[table.given_index(table.size() - 1)] = *slope;
    }
    return {};
  }

  constexpr pins pinned() const {
    const pins inner = detail::pins_of(policy_);
    return {.first = inner.first || detail::known_slope<long double>(first_).has_value(),
            .interior = inner.interior,
            .last = inner.last || detail::known_slope<long double>(last_).has_value()};
  }

 private:
  RATSPLINE_NO_UNIQUE_ADDRESS Policy policy_;
  First first_;
  Last last_;
};

}  // namespace slopes
}  // namespace ratspline::inline v1
