// The smoothest curve of a shape within a tolerance of every point.
//
// Few of the points touch that curve, and it needs knots only near those. So a long table is solved
// for some of its sites, and the worst of the rest are added until none is too far.
#pragma once

#include <cmath>
#include <ratspline/detail/fit/envelope.hpp>
#include <ratspline/detail/fit/interior_point.hpp>
#include <ratspline/detail/fit/knots.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Beside this, least squares counts for just enough to choose among the lines, if several fit.
template <class R>
inline constexpr R roughness_weight = R(1e6);

/// How far the solver's own rounding may move the curve, in the sample's units.
template <class R>
inline constexpr R solver_rounding = 4096 * epsilon<R>();

/// How far rounding to T, and evaluating in T, may move it.
template <class T, class R>
R curve_rounding(const sample<R>& points) {
  return 4 * R{epsilon<T>()} * (1 + (magnitude(points.y_origin) / points.y_unit));
}

template <class T, class R>
programme<R> programme_for_tolerance(const sample<R>& points, const buffer<site<R>>& sites,
                                     R tolerance, knot_supply supply) {
  programme<R> task(points, knots_for_tolerance<T>(points, sites, tolerance, supply));
  const grading<R> axis(points);
  for (std::size_t k = 0; k < task.widths.size(); ++k)
    task.stiffness[k] = roughness_weight<R> * axis.stiffness(task.knots[k], task.knots[k + 1]);
  if (points.shape.straight) require_line(task, points.shape);
  std::size_t shaped = 0;
  const auto shape_up_to = [&](std::size_t end) {
    for (; shaped < end; ++shaped) require_shape(task, shaped, points.shape);
  };
  task.for_each_site(points, sites, [&](const site<R>& at, std::size_t k, cubic_terms<R> row) {
    shape_up_to(k);
    task.inequalities.push_back({k, row, at.highest - tolerance, true});
    for (R& term : row) term = -term;
    task.inequalities.push_back({k, row, -at.lowest - tolerance, true});
  });
  shape_up_to(task.widths.size());
  return task;
}

/// Between each two chosen sites, chooses the one farthest above the curve and the one farthest
/// below, if they are beyond the tolerance. Returns whether there were any.
template <class R>
bool choose_worst(const sample<R>& points, const programme<R>& task, const spline_terms<R>& spline,
                  R tolerance, buffer<char>& chosen) {
  bool found = false;
  std::array<R, 2> worst{tolerance, tolerance};
  std::array<std::size_t, 2> where{};
  std::size_t i = 0;
  task.for_each_site(
      points, points.sites, [&](const site<R>& at, std::size_t k, const cubic_terms<R>& row) {
        const R value = dot(row, spline[k]);
        const std::array<R, 2> miss{at.highest - value, value - at.lowest};
        for (std::size_t side = 0; side < 2; ++side) {
          if (chosen[i] == 0 && worst[side] < miss[side]) {
            worst[side] = miss[side];
            where[side] = i;
          } else if (chosen[i] != 0 && tolerance < std::exchange(worst[side], tolerance)) {
            chosen[where[side]] = 1;
            found = true;
          }
        }
        ++i;
      });
  return found;
}

/// To four digits, for a message.
template <class R>
R rounded_up(R value) {
  const R places = 3 - std::floor(std::log10(value));
  const R power = std::pow(R(10), magnitude(places));
  if (!is_finite(power)) return value;
  return places > 0 ? std::ceil(value * power) / power : std::ceil(value / power) * power;
}

template <class T, class R>
problem unmet_tolerance(const sample<R>& points, double tolerance, R least) {
  auto [first, middle, last] =
      worst_conflict(points.sites, points.shape, R{tolerance} / points.y_unit).rows;
  const auto needed =
      static_cast<T>(rounded_up((least - (curve_rounding<T>(points) / 4)) * points.y_unit));
  if (first != middle && middle != last && first != last) {
    return {cause::wrong_shape,
            middle,
            "no curve of that shape is within {} of points {}, {} and {}; these data need a "
            "tolerance of {}",
            tolerance,
            first,
            middle,
            last,
            needed};
  }
  if (const std::size_t other = first == middle ? last : first; other != middle) {
    return {cause::wrong_shape,
            middle,
            "no curve of that shape is within {} of points {} and {}; these data need a tolerance "
            "of {}",
            tolerance,
            lesser(middle, other),
            greater(middle, other),
            needed};
  }
  return {cause::wrong_shape,
          middle,
          "no curve within the bounds is within {} of point {}; these data need a tolerance of {}",
          tolerance,
          middle,
          needed};
}

/// Rows of weight zero can carry the curve beyond the sites, and its shape must hold there too.
/// Such an end becomes a site that any value satisfies.
template <class R>
void add_free_ends(sample<R>& points) {
  const auto free_site = [](R x, std::size_t row) {
    return site<R>{x, 0, 0, sample<R>::remote, -sample<R>::remote, row, row};
  };
  if (points.first < points.sites.front().x)
    points.sites.insert(points.sites.begin(), free_site(points.first, points.first_index));
  if (points.sites.back().x < points.last)
    points.sites.push_back(free_site(points.last, points.last_index));
}

/// To pass two close points that differ, the smoothest curve would swing out by many times the
/// data's range. Bounds at one range from the data stop that, on each side to which neither a trend
/// nor a bend can force the curve. They can be met unless two x are too close for knots between
/// them. Returns whether it set any.
template <class R>
bool limit_swings(sample<R>& points, R tolerance) {
  wanted_shape<R>& shape = points.shape;
  if (shape.trend != 0 || shape.straight) return false;
  const R limit = (3 * points.length(points.first, points.last)) + tolerance;
  if (shape.bend >= 0) shape.low = greater(shape.low.value_or(-limit), -limit);
  if (shape.bend <= 0) shape.high = lesser(shape.high.value_or(limit), limit);
  return true;
}

template <class T, class R>
std::optional<problem> solve_by_exchange(const sample<R>& points, R tolerance,
                                         fit_solution<R>& out) {
  const std::size_t count = points.sites.size();
  const std::size_t parts = count <= 200 ? count - 1 : 33;
  buffer<char> chosen(count, 0);
  for (std::size_t k = 0; k <= parts; ++k) chosen[site_at_rank(k, parts, count)] = 1;
  knot_supply supply = knot_supply::few;
  while (true) {
    buffer<site<R>> sites;
    R gap = 1;
    for (std::size_t i = 0; i < count; ++i) {
      if (chosen[i] == 0) continue;
      if (i > 0) gap = lesser(gap, points.length(sites.back().x, points.sites[i].x));
      sites.push_back(points.sites[i]);
    }
    const programme<R> task = programme_for_tolerance<T>(points, sites, tolerance, supply);
    // The roughness of turning a slope of 1 / gap within the narrowest interval.
    const R h = task.narrowest();
    const R force = roughness_weight<R> / (gap * gap * h * h * h);
    if (auto found = interior_point<R>(task).solve(force, out)) {
      if (supply == knot_supply::enough) return found;
      supply = supply == knot_supply::few ? knot_supply::more : knot_supply::enough;
      continue;
    }
    if (!choose_worst(points, task, out.spline, tolerance + solver_rounding<R>, chosen)) return {};
    if (sites.size() > count / 4) chosen.assign(count, 1);  // more rounds would cost more
  }
}

template <class T, class R>
std::optional<problem> fit_within(sample<R>& points, double given, fit_solution<R>& out) {
  add_free_ends(points);
  const R asked = lesser(R{given} / points.y_unit, sample<R>::remote);
  const R least = least_tolerance(points.sites, points.shape);
  const R rounding = curve_rounding<T>(points);
  if (asked < least - rounding) return unmet_tolerance<T>(points, given, least);
  // It aims inside the tolerance, so that rounding cannot carry the curve out. But the solver needs
  // some room, and a tolerance that leaves none is met only to rounding.
  const R aim = greater(asked - lesser(rounding + (64 * solver_rounding<R>), (asked - least) / 2),
                        least + solver_rounding<R>);
  const wanted_shape<R> shape = points.shape;
  if (limit_swings(points, asked) && !solve_by_exchange<T>(points, aim, out)) return {};
  points.shape = shape;
  return solve_by_exchange<T>(points, aim, out);
}

/// The last check, on the finished curve.
template <class T, class R>
std::optional<problem> check_tolerance_met(const sample<R>& points, double tolerance, T farthest) {
  const R allowed = (2 * curve_rounding<T>(points)) + (64 * solver_rounding<R>);
  if ((R{farthest} - R{tolerance}) / points.y_unit <= allowed) return {};
  return problem(cause::not_converged, 0,
                 "rounding leaves the fit {} from a point, beyond the tolerance of {}", farthest,
                 tolerance);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
