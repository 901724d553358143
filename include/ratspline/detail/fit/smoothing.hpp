// Lets the data choose how stiff a least-squares fit is, and where.
#pragma once

#include <cmath>
#include <ratspline/detail/fit/interior_point.hpp>
#include <ratspline/detail/fit/knots.hpp>
#include <ratspline/detail/fit/programme.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// With more than this, the fit would be the same.
template <class R>
inline constexpr R most_smoothing = R(1e16);

/// A stiffness for each interval, the best smoothing to multiply them by, and its score.
template <class R>
struct penalty {
  buffer<R> stiffness;
  R smoothing;
  R score;  ///< minus twice a log likelihood
};

/// Compares penalties by restricted maximum likelihood (REML), without the inequalities. The
/// constants were tuned on other draws than those of the tests.
template <class R>
class penalty_search {
 public:
  /// s''' is penalised too, over a tenth of the knots. That suits smooth curves, and lets s'' stay
  /// away from zero at the ends.
  penalty_search(const sample<R>& points, programme<R>& task) : points_(points), task_(task), solver_(task.widths) {
    for (const site<R>& at : points.sites) lightest_ = lesser(lightest_, at.weight);
    for (std::size_t k = 0; k < count(); ++k)
      task.reach[k] = spacing(k) * static_cast<R>(count()) / 10;
  }

  /// Starts from an even stiffness, and takes a more elaborate one only if it is clearly likelier.
  penalty<R> best() {
    penalty<R> chosen = tuned(buffer<R>(count(), 1));
    const auto improves = [&](buffer<R> stiffness, R margin) {
      penalty<R> other = tuned(std::move(stiffness));
      if (!(other.score < chosen.score - margin)) return false;
      chosen = std::move(other);
      return true;
    };
    // This one measures roughness against the rank of x, as if log-spaced data were on a log axis.
    buffer<R> by_rank(count());
    for (std::size_t k = 0; k < count(); ++k) by_rank[k] = spacing(k) * spacing(k) * spacing(k);
    const bool ranked = improves(std::move(by_rank), 2);
    const buffer<R> base = chosen.stiffness;
    if (improves(softened(base, ranked, chosen), 2))
      improves(softened(base, ranked, chosen), R(0.01));
    return chosen;
  }

  /// With less smoothing than this, the fit would be the same.
  R least_smoothing() const {
    R least = 1;
    for (std::size_t k = 0; k < count(); ++k) {
      const R h = task_.widths[k];
      const R steps = task_.reach[k] / h;
      least = lesser(least, h * h * h / (task_.stiffness[k] * (1 + (steps * steps))));
    }
    return least * lightest_ * R(1e-6);
  }

 private:
  std::size_t count() const { return task_.widths.size(); }

  /// The mean width of the seven intervals around interval k.
  R spacing(std::size_t k) const {
    const std::size_t from = k - lesser<std::size_t>(k, 3);
    const std::size_t to = lesser(k + 4, count());
    return points_.length(task_.knots[from], task_.knots[to]) / static_cast<R>(to - from);
  }

  /// The `base` stiffness, lowered where the pilot's fit bends most, so that a knee can be sharp
  /// while the rest stays calm.
  buffer<R> softened(const buffer<R>& base, bool ranked, const penalty<R>& pilot) {
    task_.stiffness = pilot.stiffness;
    eliminate(pilot.smoothing);
    cubic_spline<R> spline;
    solver_.substitute(spline);
    buffer<R> bending(count());
    for (std::size_t k = 0; k < count(); ++k) {
      const R unit = ranked ? spacing(k) * spacing(k) : 1;
      const R a = spline[k][0] * unit;
      const R b = spline[k][1] * unit;
      bending[k] = (a * a) + (a * b) + (b * b);
    }
    // A blur over a twentieth of the knots, as the sum of one pass from each end.
    const R kept = std::exp(-20 / static_cast<R>(count()));
    buffer<R> blurred(count(), 0);
    R total = smallest_normal<R>();
    for (const bool backwards : {false, true}) {
      R running = 0;
      R weight = 0;
      for (std::size_t step = 0; step < count(); ++step) {
        const std::size_t k = backwards ? count() - 1 - step : step;
        running = (kept * running) + bending[k];
        weight = (kept * weight) + 1;
        blurred[k] += running / weight;
        total += running / weight;
      }
    }
    for (std::size_t k = 0; k < count(); ++k)
      blurred[k] = base[k] / ((blurred[k] / total * static_cast<R>(count())) + R(0.01));
    return blurred;
  }

  R eliminate(R smoothing) {
    return solver_.eliminate(
                             [&](std::size_t k) { return task_.objective(k, smoothing); });
  }

  /// Scales the stiffness so that a smoothing of 1 is nearly a line. A bend at a fraction t of the
  /// way along moves the curve from its chord in proportion to t (1 - t).
  void use(buffer<R> stiffness) {
    R flexibility = 0;
    for (std::size_t k = 0; k < count(); ++k) {
      const R half = task_.widths[k] / 2;
      const R before = points_.length(points_.sites.front().x, task_.knots[k]) + half;
      const R after = points_.length(task_.knots[k + 1], points_.sites.back().x) + half;
      if (before > 0 && after > 0)
        flexibility += 30 * before * before * after * after * task_.widths[k] / stiffness[k];
    }
    for (R& each : stiffness) each *= flexibility;
    task_.stiffness = std::move(stiffness);
  }

  /// Finds the smoothing of least score, on a coarse grid and then on finer ones. A grid, and a
  /// margin in each comparison, keep rounding from changing the result.
  penalty<R> tuned(buffer<R> stiffness) {
    use(std::move(stiffness));
    // The determinant at a smoothing that leaves only a line stands in for that of the penalty.
    eliminate(most_smoothing<R>);
    const R of_line = solver_.log_determinant();
    const auto score = [&](R log_smoothing) {
      const R squares = eliminate(std::exp(log_smoothing)) + R(1e-18);  // exact data have none
      const R freed = static_cast<R>(count() + 1) * (std::log(most_smoothing<R>) - log_smoothing);
      // REML has 1 for the 1.1. A little more keeps a few points from being taken as exact.
      return (static_cast<R>(points_.rows - 2) * std::log(squares)) +
             (R(1.1) * (solver_.log_determinant() - of_line + freed));
    };

    constexpr int steps = 12;
    const R top = std::log(R(100));
    const R bottom = std::log(least_smoothing());
    R step = (top - bottom) / steps;
    R best = top;
    R least = score(top);
    const auto consider = [&](R at) {
      if (top < at || at < bottom - R(0.01)) return;
      if (const R found = score(at); found < least - R(1e-4)) {
        best = at;
        least = found;
      }
    };
    for (int k = 1; k <= steps; ++k) consider(top - (static_cast<R>(k) * step));
    while (step > R(0.2)) {
      step /= 2;
      const R centre = best;
      consider(centre + step);
      if (best == centre) consider(centre - step);
    }
    return {task_.stiffness, std::exp(best), least};
  }

  const sample<R>& points_;
  programme<R>& task_;
  banded_solver<R> solver_;
  R lightest_ = 1;
};

/// The penalised least-squares fit of the shape.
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
  return interior_point<R>(task).solve(1 / task.narrowest(), out);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
