// C2 splines for any table: the cubic spline, with tension raised where its shape fails.
#pragma once

#include <cstdint>
#include <ratspline/detail/limits/apply_limits.hpp>
#include <ratspline/detail/limits/local_range.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/solvers/raise_tension.hpp>
#include <ratspline/detail/solvers/solver_state.hpp>
#include <ratspline/detail/solvers/tension_spline.hpp>
#include <ratspline/detail/support/buffer.hpp>
#include <ratspline/detail/table/bend_pattern.hpp>
#include <ratspline/detail/table/bends.hpp>
#include <ratspline/detail/table/knot_sides.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/shape/bounded.hpp>
#include <ratspline/shape/preserving.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

/// At a fixed knot s'' must have the sign of the gap between slope and chord, if there is a gap.
template <class T, class Work>
void demand_bends(const table_view<T>& table, const bend_pattern<T>& bends,
                  const tension_spline<Work>& spline, std::size_t j, demands<Work>& asked) {
  const auto wanted = [&](std::size_t i, bool right) -> std::int8_t {
    if (spline.at(i).free) return bends[i];
    const Work gap = right ? spline.b(j) : spline.a(j);
    if (magnitude(gap) <= 2 * Work(noisy_chord<T>(table, j).noise)) return 0;
    return gap < Work(0) ? -1 : 1;
  };
  asked.left_bend = wanted(j, false);
  asked.right_bend = wanted(spline.after(j), true);
}

}  // namespace detail

namespace shape {

/// As `preserving`, and C2 but at turning points and the ends of level or straight runs. It takes
/// only the end slopes from the slope policy.
struct preserving_c2 : preserving, detail::global {
  using built_in = preserving_c2;

  template <scalar T>
  std::optional<problem> solve(const table_view<T>& table, std::span<T> slopes,
                               const slopes::pins& pinned, detail::solver_state<T>& state) const {
    using work = detail::wide_t<T>;
    const detail::bend_pattern<T> bends(table);
    detail::tension_spline<work> spline(table, std::span<const T>(slopes));
    const auto straight = [&](std::size_t j) {
      const auto along = [&](std::size_t end) {
        return detail::is_pinned(table, pinned, end) &&
               detail::noisy_chord<T>(table, j).matches(slopes[end]);
      };
      return bends.in_straight_run(j) || (j == 0 && along(0)) ||
             (j + 1 == table.intervals() && along(j + 1));
    };
    for (std::size_t i = 0; i < spline.knots(); ++i) {
      const detail::knot_sides sides = detail::sides_of(table, i);
      if (sides.is_end || bends.turns_at(sides) || detail::is_pinned(table, pinned, i)) continue;
      const bool left = straight(sides.left);
      const bool right = straight(sides.right);
      spline.at(i).free = !left && !right;
      if (left != right) spline.at(i).slope = spline.on(left ? sides.left : sides.right).chord;
    }
    detail::buffer<detail::demands<work>> each(table.intervals());
    for (std::size_t j = 0; j < each.size(); ++j) {
      each[j].monotone = true;
      detail::demand_bends(table, bends, spline, j, each[j]);
    }
    return detail::find_tensions<T, work>(table, spline, each, slopes, state);
  }
};

/// C2 at every knot, with no inflection that the data lack outside their level and straight runs.
/// A peak may fall between knots, within the bounds if there are any, and those runs ripple by up
/// to a thousandth of the range of y. Elsewhere it is monotone. An inner knot that lies on a bound
/// must have a slope of zero, and is only C1.
template <scalar Bound = double>
struct c2_everywhere : bounded<Bound>, detail::global {
  using built_in = c2_everywhere;
  using bounded<Bound>::bounded;

  template <scalar T>
  std::optional<problem> solve(const table_view<T>& table, std::span<T> slopes,
                               const slopes::pins& pinned, detail::solver_state<T>& state) const {
    using work = detail::wide_t<T>;
    const detail::bend_pattern<T> bends(table);
    const detail::value_range<T> bounds = this->template limits<T>();
    for (const std::size_t end : {std::size_t{0}, table.intervals()}) {
      // In a straight run, an estimate that misses the chord by rounding must not call for a bend.
      const detail::knot_sides sides = detail::sides_of(table, end);
      if (sides.is_end && bends[end] == 0 && !detail::is_pinned(table, pinned, end))
        slopes[end] = table.chord(sides.left);
    }
    detail::tension_spline<work> spline(table, std::span<const T>(slopes));
    detail::value_range<work> seen{table.y(0), table.y(0)};
    for (std::size_t i = 0; i < spline.knots(); ++i) {
      spline.at(i).free = !detail::sides_of(table, i).is_end &&
                          !detail::is_pinned(table, pinned, i) && bounds.low < table.y(i) &&
                          table.y(i) < bounds.high;
      seen = {detail::lesser<work>(seen.low, table.y(i)),
              detail::greater<work>(seen.high, table.y(i))};
    }
    const auto keeps_on = [&](std::size_t i) {
      const detail::knot_sides sides = detail::sides_of(table, i);
      return !bends.turns_at(sides) && (spline.at(i % spline.knots()).free ||
                                        !detail::same_sign(slopes[i], -table.rise(sides.left)));
    };
    detail::buffer<detail::demands<work>> each(table.intervals());
    const work ripple = (seen.high / 1000) - (seen.low / 1000);
    for (std::size_t j = 0; j < each.size(); ++j) {
      detail::demands<work>& asked = each[j];
      asked.monotone = keeps_on(j) && keeps_on(j + 1);
      asked.confined = true;
      asked.range = {bounds.low, bounds.high};
      if (!detail::is_pinned(table, pinned, j) && !detail::is_pinned(table, pinned, j + 1)) {
        const detail::value_range<T> nearby = detail::neighbourhood<T>(table, j).by_smaller_side();
        const auto [low, high] =
            detail::value_range<work>{detail::lesser(table.y(j), table.y(j + 1)),
                                      detail::greater(table.y(j), table.y(j + 1))};
        asked.range =
            detail::overlap(asked.range, {detail::lesser<work>(nearby.low, low - ripple),
                                          detail::greater<work>(nearby.high, high + ripple)});
      }
      if (bends.in_straight_run(j)) asked.ripple = ripple;
      detail::demand_bends(table, bends, spline, j, asked);
    }
    return detail::find_tensions<T, work>(table, spline, each, slopes, state);
  }
};

template <number Low, number High>
c2_everywhere(Low, High) -> c2_everywhere<detail::common_scalar_t<Low, High>>;

}  // namespace shape
}  // namespace ratspline::inline RATSPLINE_ABI
