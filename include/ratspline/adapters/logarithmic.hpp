// Adapters that apply a method on logarithmic axes, and answer in the user's units.
//
//     auto s = ratspline::log_log(ratspline::monotone)(x, y);
#pragma once

#include <ratspline/detail/adapters/adapted_curve.hpp>
#include <ratspline/detail/adapters/log_data.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

template <class Curve>
using log_x_data = log_data<Curve, true, false>;
template <class Curve>
using log_y_data = log_data<Curve, false, true>;
template <class Curve>
using log_log_data = log_data<Curve, true, true>;

}  // namespace detail

/// Interpolates y against log x. Every x must be positive.
inline constexpr detail::adapter<detail::log_x_data> log_x{};

/// Interpolates log y against x, and so reproduces an exponential. Every y must be positive.
inline constexpr detail::adapter<detail::log_y_data> log_y{};

/// Interpolates log y against log x, and so reproduces a power law.
inline constexpr detail::adapter<detail::log_log_data> log_log{};

}  // namespace ratspline::inline RATSPLINE_ABI
