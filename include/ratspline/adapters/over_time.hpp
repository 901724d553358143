// The adapter for tables whose x are <chrono> time points or durations.
#pragma once

#include <initializer_list>
#include <utility>
#include <ratspline/adapters/timed_curve.hpp>
#include <ratspline/detail/table/rows.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

template <class Method>
struct timed_method {
  RATSPLINE_NO_UNIQUE_ADDRESS Method method;

  /// Seconds are at least doubles, whatever y is.
  template <time_column Times, column Y = mixed_list, options_or_mode Sides = options>
  auto operator()(Times&& times, Y&& y, Sides&& chosen = {}) const {
    using wrapped = wrapped_curve_t<Method, scalar_t<mixed_list, Y>>;
    return timed_curve<column_value_t<Times>, wrapped>(times, y, method, as_options(chosen));
  }

  template <time_value Time, column Y = mixed_list, options_or_mode Sides = options>
  auto operator()(std::initializer_list<Time> times, Y&& y, Sides&& chosen = {}) const {
    return (*this)(std::span<const Time>(times), y, as_options(chosen));
  }

  template <row_range Rows, options_or_mode Sides = options>
  auto operator()(Rows&& rows, Sides&& chosen = {}) const {
    const auto [times, y] = split_rows(rows);
    return (*this)(times, y, as_options(chosen));
  }
};

}  // namespace detail

/// A method that takes times for x, and returns a `timed_curve`.
template <class Method>
constexpr detail::timed_method<Method> over_time(Method method) {
  return {std::move(method)};
}

}  // namespace ratspline::inline RATSPLINE_ABI
