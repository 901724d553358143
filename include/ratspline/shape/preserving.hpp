// The rule that keeps both the direction and the bend of the data.
#pragma once

#include <optional>
#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/bends.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/parameters.hpp>
#include <ratspline/shape/admit.hpp>
#include <ratspline/shape/bend_limits.hpp>
#include <ratspline/shape/convex.hpp>
#include <ratspline/shape/interval.hpp>
#include <ratspline/shape/monotone.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

/// An a or b up to this is the table's rounding.
template <class V>
RATSPLINE_INLINE constexpr V negligible_gap(const interval<V>& ends) {
  return V(2) * chord_noise(ends.x0, ends.x1, ends.y0, ends.y1, ends.chord);
}

}  // namespace detail

namespace shape {

/// Monotone on each interval, with no inflection that the data lack, for the rational and biased
/// forms. It keeps the plain cubic where that has the shape.
struct preserving : detail::monotone_rule {
  using built_in = preserving;

  template <class Form, class T>
  constexpr std::optional<problem> admit_slopes(Form, const table_view<T>& table,
                                                std::span<T> slopes,
                                                const slopes::pins& pinned) const {
    return detail::admit(table, slopes, pinned,
                         detail::bend_limits<true>(table, std::span<const T>(slopes), pinned));
  }

  /// Slopes that miss the chord only by the table's rounding would put in a faint wiggle.
  template <class V>
  RATSPLINE_INLINE constexpr auto is_straight(const interval<V>& ends) const {
    const V most = detail::greater(detail::magnitude(ends.a), detail::magnitude(ends.b));
    return ends.chord == V(0) || most <= detail::negligible_gap(ends);
  }

  /// A piece with one slope along its chord could keep its bend only with a corner, so it yields.
  template <class V>
  RATSPLINE_INLINE constexpr form::rational::parameters<V> operator()(
      form::rational, const interval<V>& ends) const {
    const V least = detail::lesser(detail::magnitude(ends.a), detail::magnitude(ends.b));
    const auto bends = detail::same_sign(ends.a, ends.b) && detail::negligible_gap(ends) < least;
    // An eighth above the least convex r, so that rounding cannot change the sign of s''.
    const V convex_r = V(1) + detail::product(detail::as<V>(1.125), detail::lopsidedness(ends));
    return {detail::greater(detail::choose(bends, convex_r, detail::least_monotone_r(ends)), V(3))};
  }
};

}  // namespace shape
}  // namespace ratspline::inline RATSPLINE_ABI
