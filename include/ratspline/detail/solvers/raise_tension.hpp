// Finds low tensions that give a spline the shape that is asked of it.
#pragma once

#include <cmath>
#include <utility>
#include <vector>
#include <ratspline/convergence.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/solvers/shortfall.hpp>
#include <ratspline/detail/solvers/solver_state.hpp>
#include <ratspline/detail/solvers/tension_spline.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Every round changes all tensions at once, each by a factor that is continuous in its shortfall
/// and is 1 for a plain cubic that has its shape. So the result is continuous in the shortfalls,
/// and does not depend on the order of the intervals.
template <class T, class Work = wide_t<T>>
class tension_search {
 public:
  tension_search(tension_spline<Work>& spline, const shape_judge<T>& judge)
      : spline_(spline), judge_(judge) {}

  /// Between passes over the whole table it solves only around the intervals that changed, which
  /// keeps long tables linear. The last pass is whole. Returns an interval that still fails if the
  /// rounds run out.
  std::optional<std::size_t> run() {
    while (++rounds_ < most_rounds) {
      const std::vector<change> changed = std::exchange(changes_, {});
      if (changed.empty() || changed.size() * reach > spline_.knots()) {
        spline_.solve(0, spline_.knots());
        for (std::size_t j = 0; j < spline_.intervals(); ++j) consider(j);
        if (changes_.empty() && (rounds_ == 1 || rounds_ > balancing_rounds)) return {};
      } else {
        solve_around(changed);
      }
      for (const change& next : changes_) spline_.on(next.interval).e = next.e;
      if (rounds_ > balancing_rounds) gain_ = lesser(gain_ * 4 / 3, 1 / Work(epsilon<Work>()));
    }
    return changes_.empty() ? 0 : changes_.front().interval;
  }

  std::size_t rounds() const { return rounds_; }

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

  static constexpr std::size_t most_rounds = 5000;
  static constexpr std::size_t balancing_rounds = 8;
  static constexpr std::size_t reach = 32;  // a change has faded to rounding at this distance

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

  /// Windows can overlap across a seam, so all are solved before any is judged.
  void solve_around(const std::vector<change>& changed) {
    std::vector<window> parts;
    for (std::size_t k = 0; k < changed.size();) {
      const std::size_t first = changed[k].interval;
      std::size_t last = first;
      for (; k < changed.size() && changed[k].interval - last <= 2 * reach; ++k)
        last = changed[k].interval;
      parts.push_back(around(first, last));
      spline_.solve(parts.back().first, parts.back().knots);
    }
    for (const window& part : parts) {
      for (std::size_t j = 0; j < part.intervals; ++j) consider(index(part, j));
    }
  }

  void consider(std::size_t j) {
    const Work& e = spline_.on(j).e;
    const Work least(smallest_normal<T>());
    if (e <= least) return;  // it will be its chord
    const Work shortfall = judge_.shortfall(j);
    if (shortfall <= Work(1) && (rounds_ > balancing_rounds || spline_.is_cubic(j))) return;
    const Work factor = rounds_ > balancing_rounds ? raising(shortfall) : balancing(shortfall, e);
    changes_.push_back({j, clamped(e / lesser(factor, Work(1 << 20)), least, Work(1) / 2)});
  }

  /// The first rounds lower tension too, since a neighbour's may have made it needless. They aim a
  /// little inside the shape, by a margin that grows from nothing as the piece leaves the cubic.
  static Work balancing(const Work& shortfall, const Work& e) {
    const Work margin = lesser((1 - (2 * e)) / 8, Work(1) / 16);
    const Work aim = saturated(shortfall * (1 + margin));
    return aim < Work(1) ? greater(aim, Work(1) / 4) : square_root(aim);
  }

  /// The later rounds only raise it: by half or by the root of the shortfall, but in proportion to
  /// a small excess, with a gain that grows each round so that the search ends.
  Work raising(const Work& shortfall) const {
    return lesser(1 + (gain_ * (shortfall - 1)), greater(square_root(shortfall), Work(3) / 2));
  }

  tension_spline<Work>& spline_;
  const shape_judge<T>& judge_;
  std::vector<change> changes_;
  std::size_t rounds_ = 0;
  Work gain_ = 1.5;
};

/// Finds the tensions, and hands the slopes, a, b and r back.
template <class T, class Work>
std::optional<problem> find_tensions(const table_view<T>& table, tension_spline<Work>& spline,
                                     std::span<const demands<Work>> each, std::span<T> slopes,
                                     solver_state<T>& state) {
  const shape_judge<T> judge(table, spline, each);
  tension_search<T> search(spline, judge);
  if (const std::optional<std::size_t> failing = search.run()) {
    const std::size_t index = table.given_interval(*failing);
    return problem(cause::not_converged, index,
                   "after {} rounds of raising tension, interval {} still lacks its shape",
                   search.rounds(), index);
  }
  state.progress = {search.rounds(), spline.residual()};

  // The solver's own gap has more digits, unless its terms were so large that it misses the slope.
  const auto gap = [](const Work& solved, const Work& recovered, const Work& chord) {
    const bool agrees =
        magnitude(solved - recovered) <= Work(2 * epsilon<Work>()) * magnitude(chord);
    return static_cast<T>(agrees ? solved : recovered);
  };
  for (buffer<T>* column : {&state.a, &state.b, &state.r}) column->resize(table.intervals());
  Work start = spline.slope(0);
  for (std::size_t j = 0; j < table.intervals(); ++j) {
    const Work& chord = spline.on(j).chord;
    const Work end = spline.slope(spline.after(j));
    slopes[j] = static_cast<T>(start);
    state.a[j] = gap(spline.a(j), chord - start, chord);
    state.b[j] = gap(spline.b(j), end - chord, chord);
    state.r[j] = static_cast<T>(spline.r(j));
    start = end;
  }
  slopes.back() = static_cast<T>(start);
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
