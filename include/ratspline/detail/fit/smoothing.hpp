// Lets the data choose how stiff a least-squares fit is, and where.
#pragma once

#include <cmath>
#include <ratspline/detail/fit/interior_point.hpp>
#include <ratspline/detail/fit/knots.hpp>
#include <ratspline/detail/fit/programme.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {
inline double P[10] = {1.001, 2, 0.5, 0.01, 2, 2, 0.5, 0, 0, 0};

/// A stiffness for each interval, the best smoothing to multiply them by, and its score.
template <class R>
struct penalty {
  buffer<R> stiffness;
  R smoothing = 1;
  R score = 0;
};

/// Compares penalties by restricted maximum likelihood (REML), without the inequalities.
template <class R>
class penalty_search {
 public:
  penalty_search(const sample<R>& points, programme<R>& task) : points_(points), task_(task) {
    for (const site<R>& at : points.sites) lightest_ = lesser(lightest_, at.weight);
  }

  penalty<R> best() {
    penalty<R> chosen = tuned(by_spacing(0));
    for (const R power : {R(1.5), R(3)}) {
      penalty<R> other = tuned(by_spacing(power));
      if (other.score < chosen.score - P[1]) chosen = std::move(other);
    }
    const buffer<R> base = chosen.stiffness;
    for (int round = 0; round < P[5]; ++round) {
      penalty<R> other = tuned(by_curvature(base, chosen));
      if (!(other.score < chosen.score - (round == 0 ? P[4] : P[7]))) break;
      chosen = std::move(other);
    }
    return chosen;
  }

  /// Below this, more smoothing or less makes no difference to the fit.
  R least_smoothing() const {
    R least = 1;
    for (std::size_t k = 0; k < task_.widths.size(); ++k) {
      const R h = task_.widths[k];
      least = lesser(least, h * h * h / task_.stiffness[k]);
    }
    return least * lightest_ * R(1e-5);
  }

 private:
  buffer<R> by_spacing(R power) const {
    const std::size_t count = task_.widths.size();
    buffer<R> stiffness(count);
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t from = k - lesser<std::size_t>(k, 3);
      const std::size_t to = lesser(k + 4, count);
      const R spacing =
          points_.length(task_.knots[from], task_.knots[to]) / static_cast<R>(to - from);
      stiffness[k] = std::pow(spacing, power);
    }
    return stiffness;
  }

  buffer<R> by_curvature(const buffer<R>& base, const penalty<R>& pilot) {
    const std::size_t count = base.size();
    task_.stiffness = pilot.stiffness;
    cubic_spline<R> spline;
    if (P[8] > 0) {
      programme<R> copy = task_;
      for (R& each : copy.stiffness) each *= pilot.smoothing;
      fit_solution<R> out;
      interior_point<R>(copy).solve(1, out);
      spline = out.spline;
    } else {
    eliminate(pilot.smoothing);
    solver_.substitute(task_.widths, spline);
    }
    buffer<R> energy(count);
    for (std::size_t k = 0; k < count; ++k) {
      const R a = spline[k][0];
      const R b = spline[k][1];
      energy[k] = ((a * a) + (a * b) + (b * b)) * base[k] * (P[9] > 0 ? std::cbrt(base[k]) : 1);
    }
    const R keep = std::exp(-1 / (P[6] * 0.1 * count + 1e-9));
    for (std::size_t k = 1; k < count; ++k) energy[k] = towards(energy[k], energy[k - 1], keep);
    for (std::size_t k = count - 1; k-- > 0;) energy[k] = towards(energy[k], energy[k + 1], keep);
    R mean = smallest_normal<R>();
    for (const R each : energy) mean += each / static_cast<R>(count);
    buffer<R> stiffness(count);
    for (std::size_t k = 0; k < count; ++k)
      stiffness[k] = base[k] / std::pow((energy[k] / mean) + P[3], P[2]);
    return stiffness;
  }

  R eliminate(R smoothing) {
    return solver_.eliminate(task_.widths,
                             [&](std::size_t k) { return task_.objective(k, smoothing); });
  }

  /// Scales the stiffness so that a smoothing of 1 is nearly a line. A bend at a fraction t of the
  /// way along moves the curve from its chord in proportion to t (1 - t).
  void use(buffer<R> stiffness) {
    R flexibility = 0;
    for (std::size_t k = 0; k < stiffness.size(); ++k) {
      const R half = task_.widths[k] / 2;
      const R lever = (points_.length(points_.first, task_.knots[k]) + half) *
                      (points_.length(task_.knots[k + 1], points_.last) + half);
      flexibility += 30 * lever * lever * task_.widths[k] / stiffness[k];
    }
    for (R& each : stiffness) each *= flexibility;
    task_.stiffness = std::move(stiffness);
  }

  /// Finds the smoothing of least score: on a coarse grid, then on finer ones.
  penalty<R> tuned(buffer<R> stiffness) {
    use(std::move(stiffness));
    constexpr R rigid = R(1e12);
    eliminate(rigid);
    const R of_line = solver_.log_determinant();
    const auto score = [&](R log_smoothing) {
      const R squares = eliminate(std::exp(log_smoothing)) + R(1e-24);
      const R complexity = solver_.log_determinant() - of_line +
                           (static_cast<R>(task_.knots.size()) * (std::log(rigid) - log_smoothing));
      return (static_cast<R>(points_.rows - 2) * std::log(squares)) + (R(P[0]) * complexity);
    };

    const R top = std::log(R(10));
    const R bottom = std::log(least_smoothing());
    constexpr int steps = 12;
    R step = (top - bottom) / steps;
    R best = top;
    R least = score(top);
    const auto consider = [&](R at) {
      if (top < at || at < bottom - 1) return;
      if (const R found = score(at); found < least - R(1e-6)) {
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
    const R factor = clamped<R>(*out.smoothing, search.least_smoothing(), R(1e12));
    for (R& each : task.stiffness) each *= factor;
  }
  return interior_point<R>(task).solve(1, out);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
