// The slopes that make the convex rational cubic C2 (Delbourgo 1984, chapter 9).
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <ratspline/c2/job.hpp>
#include <ratspline/c2/newton.hpp>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/buffer.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/parameters.hpp>
#include <ratspline/shape/convex.hpp>
#include <ratspline/slopes/convex.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

/// A knot's bend g splits into b on its left and a on its right. With z = log(a / b), every real z
/// is a convex curve, and (9.1.4) becomes
///
///     2 z[i] = log(h[i] / h[i - 1]) + log b[i] - log a[i - 1].
///
/// Each z enters its neighbours' equations with weights that sum to 1, so taking the right side as
/// the new z is a contraction by 1/2, for any data.
template <class Work>
class convex_system {
 public:
  template <class T>
  convex_system(const table_view<T>& table, std::span<const T> slopes) : knots_(table.size()) {
    bool left_bends = false;
    knots_[0].b = 0;
    for (std::size_t i = 0; i < table.intervals(); ++i) {
      const interval<T> ends = interval_at<T>(table, slopes.data(), i);
      const Work least(smallest_normal<T>() / epsilon<T>());
      const bool bends = same_sign(ends.a, ends.b);
      knot& here = knots_[i];
      here.a = magnitude(ends.a);
      knots_[i + 1].b = magnitude(ends.b);
      here.free = left_bends && bends && least < here.a + here.b;
      here.widths = here.free ? Work(table.width(i)) / Work(table.width(i - 1)) : Work(1);
      here.widths = clamped(here.widths, Work(smallest_normal<Work>()), Work(largest<Work>()));
      left_bends = bends;
    }
    knots_.back().a = 0;
    knots_.back().free = false;
  }

  bool free(std::size_t i) const { return knots_[i].free; }
  const Work& a(std::size_t interval) const { return knots_[interval].a; }
  const Work& b(std::size_t interval) const { return knots_[interval + 1].b; }

  equation<Work> row(std::size_t i) const {
    if (!free(i)) return {0, 1, 0, 0};
    const knot& before = knots_[i - 1];
    const knot& after = knots_[i + 1];
    return {before.b / (before.a + before.b) / 2, 1, after.a / (after.a + after.b) / 2, error(i)};
  }

  void step(std::span<const Work> changes) {
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      if (free(i)) move(knots_[i], changes[i]);
    }
  }

  void safe_step() {
    changes_.resize(knots_.size());
    for (std::size_t i = 0; i < knots_.size(); ++i) changes_[i] = free(i) ? error(i) : Work(0);
    step(changes_);
  }

 private:
  struct knot {
    Work b;       // of the interval on the left
    Work a;       // of the interval on the right
    Work widths;  // right over left
    bool free;
  };

  Work error(std::size_t i) const {
    using std::log;
    const knot& here = knots_[i];
    const Work ahead = knots_[i + 1].b / here.a;
    const Work behind = knots_[i - 1].a / here.b;
    const Work split = here.a / here.b;
    const Work limit(1e100);
    if (greater(greater(ahead, behind), greater(split, here.widths)) < limit &&
        1 / limit < lesser(lesser(ahead, behind), lesser(split, here.widths))) {
      return rough_log(here.widths * ahead, behind * split) / 2;
    }
    return ((log(here.widths) + log(knots_[i + 1].b) - log(knots_[i - 1].a)) / 2) - log(here.a) +
           log(here.b);
  }

  static void move(knot& here, const Work& change) {
    const Work bend = here.a + here.b;
    const Work a = here.a / bend * rough_exp(clamped(change, Work(-200), Work(200)));
    const Work b = here.b / bend;
    const Work least(smallest_normal<Work>());
    here.a = greater(bend * (a / (a + b)), least);
    here.b = greater(bend * (b / (a + b)), least);
  }

  buffer<knot> knots_;
  buffer<Work> changes_;
};

}  // namespace detail

namespace slopes {

/// With `shape::convex`, makes the rational cubic C2 inside each strictly convex or concave run.
/// The ends are those of `slopes::convex` unless `with_ends` gives them.
struct c2_convex : detail::global {
  template <scalar T>
  std::optional<problem> solve(const table_view<T>& given, std::span<T> out,
                               detail::job<T>& task) const {
    using work = detail::wide_t<T>;
    const table_view<T> table =
        given.opened();  // a periodic curve cannot be convex across its seam
    convex{}(table, out);
    const pins pinned = task.pin_ends(table, out);
    if (auto found = shape::convex{}.admit_slopes(form::rational{}, table, out, pinned))
      return found;
    detail::convex_system<work> system(table, std::span<const T>(out));
    if (auto found = detail::newton<T, work>(table, system, task.ending)) return found;

    // Recovering a and b from the slopes would cancel.
    task.a.resize(table.intervals());
    task.b.resize(table.intervals());
    T left = 0;
    for (std::size_t i = 0; i < table.intervals(); ++i) {
      const interval<T> ends = detail::interval_at<T>(table, out.data(), i);
      task.a[i] = detail::sign_of(ends.a) * static_cast<T>(system.a(i));
      task.b[i] = detail::sign_of(ends.b) * static_cast<T>(system.b(i));
      if (system.free(i)) {  // from the side that rounds less
        const bool from_left = detail::magnitude(left) < detail::magnitude(ends.chord);
        out[i] = from_left ? left + task.b[i - 1] : ends.chord - task.a[i];
      }
      left = ends.chord;
    }
    return {};
  }
};

}  // namespace slopes
}  // namespace ratspline::inline RATSPLINE_ABI
