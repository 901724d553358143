// Lets the data choose how stiff a least-squares fit is, and where.
#pragma once

#include <cmath>
#include <utility>
#include <ratspline/detail/fit/grading.hpp>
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
  penalty_search(const sample<R>& points, programme<R>& task)
      : points_(points), task_(task), axis_(points), solver_(task.widths) {
    for (const site<R>& at : points.sites) lightest_ = lesser(lightest_, at.weight);
  }

  /// Starts from an even stiffness, and softens it in places only if that is clearly likelier.
  penalty<R> best() {
    penalty<R> chosen = tuned(buffer<R>(count(), 1));
    const auto improves = [&](buffer<R> stiffness, R margin) {
      penalty<R> other = tuned(std::move(stiffness));
      if (!(other.score < chosen.score - margin)) return false;
      chosen = std::move(other);
      return true;
    };
    // Whoever spaced x so had a reason, so this one is taken unless it is clearly less likely.
    buffer<R> by_grading(count());
    for (std::size_t k = 0; k < count(); ++k)
      by_grading[k] = axis_.stiffness(task_.knots[k], task_.knots[k + 1]);
    const bool graded = axis_.is_graded() && improves(std::move(by_grading), -4);
    const buffer<R> base = chosen.stiffness;
    if (improves(softened(base, graded, chosen), 2))
      improves(softened(base, graded, chosen), R(0.01));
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

  /// The `base` stiffness, lowered where the pilot's fit bends most, so that a knee can be sharp
  /// while the rest stays calm.
  buffer<R> softened(const buffer<R>& base, bool graded, const penalty<R>& pilot) {
    task_.stiffness = pilot.stiffness;
    eliminate(pilot.smoothing);
    spline_terms<R> spline;
    solver_.substitute(spline);
    buffer<R> bending(count());
    for (std::size_t k = 0; k < count(); ++k) {
      const R stretch = graded ? axis_.stretch(task_.knots[k], task_.knots[k + 1]) : 1;
      const R a = spline[k][0] * stretch * stretch;
      const R b = spline[k][1] * stretch * stretch;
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
    return solver_.eliminate([&](std::size_t k) { return task_.objective(k, smoothing); });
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
  grading<R> axis_;
  banded_solver<R> solver_;
  R lightest_ = 1;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
