// Finds low tensions that give a spline the shape that is asked of it.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>
#include <ratspline/c2/job.hpp>
#include <ratspline/c2/shortfall.hpp>
#include <ratspline/c2/tension_spline.hpp>
#include <ratspline/convergence.hpp>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T, class Work = wide_t<T>>
class tension_search {
 public:
  tension_search(tension_spline<Work>& spline, const shape_judge<T>& judge)
      : spline_(spline), judge_(judge) {}

  /// Raises tensions until no interval falls short. Between passes over the whole table it solves
  /// only around the intervals that changed, which keeps long tables linear. The last pass is
  /// whole. Returns an interval that still fails if the rounds run out.
  std::optional<std::size_t> raise(std::size_t& rounds) {
    for (const std::size_t limit = rounds + 5000; rounds < limit;) {
      ++rounds;
      const std::vector<change> changed = std::exchange(raised_, {});
      if (changed.empty() || changed.size() * reach > spline_.knots()) {
        spline_.solve(0, spline_.knots());
        for (std::size_t j = 0; j < spline_.intervals(); ++j) consider(j);
        if (raised_.empty()) return {};
      } else {
        solve_around(changed);
      }
      for (const change& next : raised_) spline_.on(next.interval).e = next.e;
    }
    return raised_.empty() ? 0 : raised_.front().interval;
  }

  /// A tension raised early may be made needless by a neighbour's raised later. This halves each
  /// for as long as the shape nearby survives.
  void relax() {
    for (std::size_t j = 0; j < spline_.intervals(); ++j) {
      while (!spline_.is_cubic(j) && Work(smallest_normal<T>()) < spline_.on(j).e &&
             survives_halving(j)) {
      }
    }
  }

 private:
  struct change {
    std::size_t interval;
    Work e;
  };

  /// Knots `first` onwards, which may wrap.
  struct window {
    std::size_t first;
    std::size_t knots;
    std::size_t intervals;
  };

  static constexpr std::size_t reach =
      8;  // a change has faded a few hundred times at this distance

  window around(std::size_t first, std::size_t last) const {
    const std::size_t size = spline_.knots();
    if (spline_.cyclic()) {
      const std::size_t knots = last - first + (2 * reach) + 1;
      if (knots >= size) return {0, size, size};
      return {(first + size - reach) % size, knots, knots - 1};
    }
    const std::size_t start = first - lesser(first, reach);
    const std::size_t intervals = lesser(last + reach, size - 1) - start;
    return {start, intervals + 1, intervals};
  }

  std::size_t index(const window& part, std::size_t k) const {
    return part.first + k - (part.first + k < spline_.knots() ? 0 : spline_.knots());
  }

  void solve_around(const std::vector<change>& changed) {
    for (std::size_t k = 0; k < changed.size();) {
      const std::size_t first = changed[k].interval;
      std::size_t last = first;
      for (; k < changed.size() && changed[k].interval - last <= 2 * reach; ++k)
        last = changed[k].interval;
      const window part = around(first, last);
      spline_.solve(part.first, part.knots);
      for (std::size_t j = 0; j < part.intervals; ++j) consider(index(part, j));
    }
  }

  /// Raises r by half, or by the root of the shortfall where that is more: far from the shape it
  /// closes in quickly, and it overshoots little.
  void consider(std::size_t j) {
    using std::sqrt;
    const Work shortfall = judge_.shortfall(j);
    if (shortfall <= Work(1)) return;
    const Work factor = clamped(sqrt(shortfall), Work(3) / 2, Work(1 << 20));
    const Work& e = spline_.on(j).e;
    raised_.push_back({j, greater(e / (factor + ((factor - 1) * e)), Work(smallest_normal<T>()))});
  }

  bool survives_halving(std::size_t j) {
    const window part = around(j, j);
    std::array<typename tension_spline<Work>::knot, (2 * reach) + 1> saved;
    for (std::size_t k = 0; k < part.knots; ++k) saved[k] = spline_.at(index(part, k));
    const Work e = std::exchange(spline_.on(j).e, 1 / greater((spline_.r(j) / 2) - 1, Work(2)));
    spline_.solve(part.first, part.knots);
    bool content = judge_.shortfall(j) <= Work(1);
    for (std::size_t k = 0; content && k < part.intervals; ++k)
      content = judge_.shortfall(index(part, k)) <= Work(1);
    if (content) return true;
    spline_.on(j).e = e;
    for (std::size_t k = 0; k < part.knots; ++k) spline_.at(index(part, k)) = saved[k];
    return false;
  }

  tension_spline<Work>& spline_;
  const shape_judge<T>& judge_;
  std::vector<change> raised_;
};

/// Finds the tensions, and hands the slopes, a, b and r back.
template <class T, class Work>
std::optional<problem> settle(const table_view<T>& table, tension_spline<Work>& spline,
                              std::span<const demands> each, const whole_demands<Work>& whole,
                              std::span<T> slopes, job<T>& task) {
  const shape_judge<T> judge(table, spline, each, whole);
  tension_search<T> search(spline, judge);
  std::size_t rounds = 0;
  std::optional<std::size_t> failing = search.raise(rounds);
  if (!failing && rounds > 1) {
    search.relax();
    failing = search.raise(rounds);
  }
  if (failing) {
    const std::size_t index = table.given_interval(*failing);
    return problem(cause::not_converged, index,
                   "after {} rounds of raising tension, interval {} still lacks its shape", rounds,
                   index);
  }
  task.ending = {rounds, spline.residual()};

  // The solver's own gap has more digits, unless its terms were so large that it misses the slope.
  const auto gap = [](const Work& solved, const Work& recovered, const Work& chord) {
    const bool agrees =
        magnitude(solved - recovered) <= Work(2 * epsilon<Work>()) * magnitude(chord);
    return static_cast<T>(agrees ? solved : recovered);
  };
  for (buffer<T>* column : {&task.a, &task.b, &task.r}) column->resize(table.intervals());
  Work start = spline.slope(0);
  for (std::size_t j = 0; j < table.intervals(); ++j) {
    const Work& chord = spline.on(j).chord;
    const Work end = spline.slope(spline.after(j));
    slopes[j] = static_cast<T>(start);
    task.a[j] = gap(spline.a(j), chord - start, chord);
    task.b[j] = gap(spline.b(j), end - chord, chord);
    task.r[j] = static_cast<T>(spline.r(j));
    start = end;
  }
  slopes.back() = static_cast<T>(start);
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
