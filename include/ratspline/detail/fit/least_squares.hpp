// The penalised least-squares fit of a shape.
#pragma once

#include <utility>
#include <ratspline/detail/fit/interior_point.hpp>
#include <ratspline/detail/fit/knots.hpp>
#include <ratspline/detail/fit/smoothing.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The solver only approaches a level line, as for data that go against the trend or lie beyond a
/// bound. Every shape allows one, so the best is taken in place of a spline that does no better.
template <class R>
void prefer_level(const sample<R>& points, const programme<R>& task, spline_terms<R>& spline) {
  R mean = 0;
  for (const site<R>& at : points.sites) mean += at.weight * at.mean;
  const cubic_terms<R> level{0, 0, 0, points.shape.within_bounds(mean)};
  R of_level = 0;
  R of_spline = 0;
  for (std::size_t k = 0; k < spline.size(); ++k) {
    const reduced_equations<R> objective = task.objective(k);
    of_level += objective.sum_of_squares(level);
    of_spline += objective.sum_of_squares(spline[k]);
  }
  if (of_level <= of_spline * (1 + (64 * epsilon<R>()))) spline.assign(spline.size(), level);
}

template <class T, class R>
std::optional<problem> fit_least_squares(const sample<R>& points, std::optional<double> smoothing,
                                         fit_solution<R>& out) {
  programme<R> task(points, quantile_knots<T>(points));
  for (std::size_t k = 0; k < task.widths.size(); ++k) require_shape(task, k, points.shape);
  if (points.shape.straight) {
    require_line(task, points.shape);
    out.smoothing = smoothing;
  } else {
    penalty_search<R> search(points, task);
    penalty<R> chosen = search.best();
    task.stiffness = std::move(chosen.stiffness);
    out.smoothing = smoothing.value_or(as_double(chosen.smoothing));
    const R factor = clamped<R>(*out.smoothing, search.least_smoothing(), most_smoothing<R>);
    for (R& each : task.stiffness) each *= factor;
  }
  if (auto found = interior_point<R>(task).solve(1 / task.narrowest(), out)) return found;
  prefer_level(points, task, out.spline);
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
