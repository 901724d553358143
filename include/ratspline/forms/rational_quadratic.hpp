// The rational quadratic interpolant.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <ratspline/curve.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/deduction.hpp>
#include <ratspline/forms/quadratic_segment.hpp>
#include <ratspline/forms/sloped.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/shape/admit.hpp>
#include <ratspline/shape/monotone_limits.hpp>
#include <ratspline/slopes/blended.hpp>
#include <ratspline/slopes/policy.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

struct quadratic_rules {
  static constexpr bool monotone = true;
  static constexpr bool needs_headroom = false;

  template <class T>
  static constexpr std::optional<problem> admit_slopes(const table_view<T>& table,
                                                       std::span<T> slopes,
                                                       const slopes::pins& pinned) {
    return admit(table, slopes, pinned, monotone_limits{});
  }
};

}  // namespace detail

/// What every `rational_quadratic` converts to, whatever its slope policy.
template <scalar T = double, std::size_t Knots = std::dynamic_extent>
using rational_quadratic_curve = curve<detail::quadratic_segment, T, Knots>;

/// A C1 curve that rises, falls or stays level on each interval as the data do, to the last bit.
/// It is built from x, y, a slope policy and options, of which the last two may be left out.
template <scalar T, detail::parameter_free_slopes<T> Slopes = slopes::blended,
          std::size_t Knots = std::dynamic_extent>
class rational_quadratic
    : public detail::sloped<detail::quadratic_segment, detail::quadratic_rules, T, Slopes, Knots> {
 public:
  using rational_quadratic::sloped::sloped;
};

RATSPLINE_DEDUCE_SLOPES(rational_quadratic);

}  // namespace ratspline::inline RATSPLINE_ABI
