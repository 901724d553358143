// Finds low tensions that give a spline the shape that is asked of it.
#pragma once

#include <vector>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/solvers/shortfall.hpp>
#include <ratspline/detail/solvers/stretch.hpp>
#include <ratspline/detail/solvers/tension_spline.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Every round changes all tensions at once, each by a factor that is continuous in its shortfall
/// and is 1 for a plain cubic that has its shape. So the result is continuous in the shortfalls,
/// and does not depend on the order of the intervals.
template <class Work, bool Confined>
class tension_search {
  using enum spline_column;

 public:
  /// An interval whose e has fallen to `least_e` will be its chord.
  tension_search(tension_spline<Work>& spline, const Work& least_e)
      : spline_(spline), least_e_(least_e) {}

  /// Between passes over the whole spline it solves only around the intervals that changed, which
  /// keeps long tables linear. A last pass is whole, unless fixed knots closed off all that was
  /// solved. Returns an interval that still fails if the rounds run out.
  std::optional<std::size_t> run() {
    Work gain = 1.5;
    bool exact = true;
    changed_.clear();
    for (rounds_ = 1; rounds_ < most_rounds; ++rounds_) {
      exact = choose_windows(exact);
      // Windows can overlap across a seam, so each stage is done for all before the next.
      for (const stretch& knots : windows_) spline_.solve(knots);
      for (const stretch& knots : windows_) propose(intervals_of(knots), gain);
      changed_.clear();
      for (const stretch& knots : windows_) accept(intervals_of(knots));
      if (changed_.empty() && exact) return {};
      if (rounds_ > balancing_rounds) gain = lesser(gain * 4 / 3, 1 / Work(epsilon<Work>()));
    }
    return changed_.empty() ? 0 : changed_.front().first;
  }

  std::size_t rounds() const { return rounds_; }

 private:
  static constexpr std::size_t most_rounds = 5000;
  static constexpr std::size_t balancing_rounds = 8;
  static constexpr std::size_t reach = 32;  // a change has faded to rounding at this distance

  bool is_free(std::size_t i) const { return spline_.columns().template is_free<Work>(i); }

  /// The knots that a change to these intervals can move.
  stretch around(const stretch& intervals) const {
    stretch knots{intervals.first, intervals.count + 1, intervals.period};
    for (std::size_t k = 0; k < reach && is_free(knots.first); ++k, ++knots.count)
      knots.first = (knots.first == 0 ? knots.period : knots.first) - 1;
    for (std::size_t k = 1; k < reach && knots.count < knots.period; ++k, ++knots.count) {
      if (!is_free(knots[knots.count - 1])) break;
    }
    return knots;
  }

  stretch intervals_of(const stretch& knots) const {
    if (knots.count == spline_.knots()) return spline_.all_intervals();
    return {knots.first, knots.count - 1, knots.period};
  }

  /// Returns whether every equation will hold once they are solved. A window that ends at a free
  /// knot takes a stale moment from beyond it, so such windows serve only for sparse changes.
  bool choose_windows(bool exact) {
    windows_.clear();
    std::size_t spanned = 0;
    std::size_t covered = 0;
    for (const stretch& intervals : changed_) {
      const stretch knots = around(intervals);
      windows_.push_back(knots);
      spanned += intervals.count;
      covered += knots.count;
      exact = exact && knots.count < knots.period && !is_free(knots.first) &&
              !is_free(knots[knots.count - 1]);
    }
    const bool worthwhile = 0 < covered && 2 * covered <= spline_.knots();
    if (worthwhile && (exact || spanned <= spline_.knots() / reach)) return exact;
    windows_.clear();
    windows_.push_back(spline_.all_knots());
    return true;
  }

  /// Puts each interval's next e in the scratch column, or 0 if it is to stay.
  void propose(const stretch& intervals, const Work& gain) const {
    intervals.for_each<Work>(
        [at = spline_.columns(), least = least_e_, gain,
         balance = rounds_ <= balancing_rounds]<class V>(std::size_t j) RATSPLINE_INLINE_LAMBDA {
          const V now = at.template get<V>(e, j);
          const V shortfall = shape_judge<Work, Confined>(at).template shortfall<V>(j);
          auto changes = V(1) < shortfall;
          if (balance) changes = changes || !at.template is_cubic<V>(j);
          changes = changes && V(least) < now;
          V next(0);
          if (any(changes)) {
            const V factor = balance ? balancing(shortfall, now) : raising(shortfall, V(gain));
            next = choose(
                changes, clamped(now / lesser(factor, V(1 << 20)), V(least), V(Work(1) / 2)), next);
          }
          at.set(scratch, j, next);
        });
  }

  /// Takes what was proposed, and notes where.
  void accept(const stretch& intervals) {
    intervals.for_each_run([&](std::size_t begin, std::size_t end) { note_changes(begin, end); });
    if (changed_.empty()) return;
    intervals.for_each<Work>(
        [at = spline_.columns()]<class V>(std::size_t j) RATSPLINE_INLINE_LAMBDA {
          const V next = at.template get<V>(scratch, j);
          at.set(e, j, choose(V(0) < next, next, at.template get<V>(e, j)));
          at.set(scratch, j, V(0));
        });
  }

  /// Changes within twice the reach of each other are solved together, so only the furthest such
  /// change need be looked for.
  void note_changes(std::size_t begin, std::size_t end) {
    const Work* const proposed = &spline_.columns()(scratch, 0);
    for (std::size_t j = begin; j < end; ++j) {
      if (!(Work(0) < proposed[j])) continue;
      if (changed_.empty() || j - (changed_.back().first + changed_.back().count) >= 2 * reach)
        changed_.push_back({j, 0, spline_.knots()});
      std::size_t last = lesser(j + (2 * reach), end - 1);
      while (!(Work(0) < proposed[last])) --last;
      changed_.back().count = last + 1 - changed_.back().first;
      j = last;
    }
  }

  /// The first rounds lower tension too, since a neighbour's may have made it needless. They aim a
  /// little inside the shape, by a margin that grows from nothing as the piece leaves the cubic.
  template <class V>
  RATSPLINE_INLINE static V balancing(const V& shortfall, const V& now) {
    const V margin = lesser((V(1) - (now + now)) * V(Work(1) / 8), V(Work(1) / 16));
    const V aim = lesser(shortfall * (V(1) + margin), V(largest<V>()));
    return choose(aim < V(1), greater(aim, V(Work(1) / 4)), square_root(greater(V(1), aim)));
  }

  /// The later rounds only raise it: by half or by the root of the shortfall, but in proportion to
  /// a small excess, with a gain that grows each round so that the search ends.
  template <class V>
  RATSPLINE_INLINE static V raising(const V& shortfall, const V& gain) {
    const V factor = greater(shortfall, V(1));
    return lesser(V(1) + unfused_multiply(gain, factor - V(1)),
                  greater(square_root(factor), V(Work(3) / 2)));
  }

  tension_spline<Work>& spline_;
  Work least_e_;
  std::vector<stretch> changed_;  // intervals
  std::vector<stretch> windows_;  // knots
  std::size_t rounds_ = 0;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
