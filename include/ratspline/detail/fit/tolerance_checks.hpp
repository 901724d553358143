// When a tolerance counts as met, and what is said if it is not.
#pragma once

#include <cmath>
#include <ratspline/detail/fit/envelope.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// How far rounding may move a curve from the points, in the sample's units.
template <class T, class R = wide_t<T>>
struct rounding_margins {
  static constexpr R solver = 4096 * epsilon<R>();
  R given;     ///< a tolerance that falls short by less than this may have been meant to suffice
  R finished;  ///< after mending, rounding to T and evaluating in T

  explicit rounding_margins(const sample<R>& points) {
    const R unit = R{epsilon<T>()} * (1 + (magnitude(points.y_origin) / points.y_unit));
    given = unit + solver;
    finished = (4 * unit) + (64 * solver);
  }
};

/// To four digits, for a message.
template <class R>
R rounded_up(R value) {
  const R places = 3 - std::floor(std::log10(value));
  const R power = std::pow(R(10), magnitude(places));
  if (!is_finite(power)) return value;
  return places > 0 ? std::ceil(value * power) / power : std::ceil(value / power) * power;
}

/// `least` is the least tolerance that can be met, in the sample's units.
template <class T, class R>
std::optional<problem> check_tolerance_possible(const sample<R>& points, double tolerance,
                                                R least) {
  const R asked = R{tolerance} / points.y_unit;
  const R margin = rounding_margins<T>(points).given;
  if (least - margin <= asked) return {};
  const std::array<std::size_t, 3> rows = worst_conflict(points.sites, points.shape, asked).rows;
  const R needed = rounded_up((least - (margin / 2)) * points.y_unit);
  const auto refusal = [&](const char* pattern, auto... named) {
    return problem(cause::wrong_shape, rows[1], pattern, tolerance, named..., needed);
  };
  if (rows[0] != rows[1] && rows[1] != rows[2] && rows[0] != rows[2]) {
    return refusal(
        "no curve of that shape is within {} of points {}, {} and {}; these data need a tolerance "
        "of {}",
        rows[0], rows[1], rows[2]);
  }
  if (const std::size_t other = rows[0] == rows[1] ? rows[2] : rows[0]; other != rows[1]) {
    return refusal(
        "no curve of that shape is within {} of points {} and {}; these data need a tolerance of "
        "{}",
        lesser(rows[1], other), greater(rows[1], other));
  }
  return refusal(
      "no curve within the bounds is within {} of point {}; these data need a tolerance of {}",
      rows[1]);
}

/// The last check, on the finished curve.
template <class T, class R>
std::optional<problem> check_tolerance_met(const sample<R>& points, double tolerance, T farthest) {
  const rounding_margins<T> margins(points);
  if ((R{farthest} - R{tolerance}) / points.y_unit <= (2 * margins.given) + margins.finished)
    return {};
  return problem(cause::not_converged, 0,
                 "rounding leaves the fit {} from a point, beyond the tolerance of {}", farthest,
                 tolerance);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
