// Runs the search for tensions over a table, a stretch at a time, and hands back the result.
#pragma once

#include <cstdint>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/solvers/raise_tension.hpp>
#include <ratspline/detail/solvers/shortfall.hpp>
#include <ratspline/detail/solvers/solver_state.hpp>
#include <ratspline/detail/solvers/stretch.hpp>
#include <ratspline/detail/solvers/tension_spline.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Gives the `demands` on interval j of a table.
template <class Ask, class Work>
concept demand_source = requires(const Ask& ask, std::size_t j) {
  { ask(j) } -> std::same_as<demands<Work>>;
};

/// Copies out the slopes, a, b and r of a spline that was solved on this part of the table.
template <class T, class Work>
void hand_back(const tension_spline<Work>& spline, const stretch& part, std::span<T> slopes,
               solver_state<T>& state) {
  using enum spline_column;
  // These columns have served their turn.
  constexpr spline_column final_a = left_share;
  constexpr spline_column final_b = right_share;
  constexpr spline_column final_r = scratch;
  const spline_columns<Work> at = spline.columns();
  spline.all_intervals().template for_each<Work>(
      [at]<class V>(std::size_t j) RATSPLINE_INLINE_LAMBDA {
        const V line = at.template get<V>(chord, j);
        // The solver's own gap has more digits, unless its terms were so large that it misses the
        // slope.
        const auto gap = [&](const V& solved, const V& recovered) RATSPLINE_INLINE_LAMBDA {
          const V rounding = V(2 * epsilon<V>()) * magnitude(line);
          return choose(magnitude(solved - recovered) <= rounding, solved, recovered);
        };
        at.set(final_a, j, gap(at.template a<V>(j), line - at.template get<V>(slope, j)));
        at.set(final_b, j, gap(at.template b<V>(j), at.template get<V>(slope, j + 1) - line));
        at.set(final_r, j, at.template r<V>(j));
      });
  for (std::size_t k = 0; k < part.count; ++k) {
    const std::size_t j = part[k];
    slopes[j] = static_cast<T>(at(slope, k));
    state.a[j] = static_cast<T>(at(final_a, k));
    state.b[j] = static_cast<T>(at(final_b, k));
    state.r[j] = static_cast<T>(at(final_r, k));
  }
}

/// Finds the tensions, and the slopes at the `free` knots, of which there is a flag for each
/// distinct knot. `ask` may read the slopes at the others, which stay as they are.
template <bool Confined, class T, demand_source<wide_t<T>> Ask>
std::optional<problem> find_tensions(const table_view<T>& table, std::span<const std::uint8_t> free,
                                     std::span<T> slopes, solver_state<T>& state, const Ask& ask) {
  using work = wide_t<T>;
  tension_spline<work> spline(Confined);
  tension_search<work, Confined> search(spline, work(smallest_normal<T>()));
  for (buffer<T>* column : {&state.a, &state.b, &state.r}) column->resize(table.intervals());
  state.progress = {};

  // A periodic table is opened at a fixed knot, if it has one.
  stretch rest{0, table.intervals(), free.size()};
  while (rest.first + 1 < free.size() && free[rest.first] != 0) ++rest.first;
  while (rest.count > 0) {
    const stretch part = up_to_fixed_knot(rest, free);
    spline.reset(table, part, std::span<const T>(slopes), free);
    const shape_judge<work, Confined> judge(spline.columns());
    for (std::size_t k = 0; k < part.count; ++k) judge.ask(k, ask(part[k]), table, part[k]);
    if (const std::optional<std::size_t> failing = search.run()) {
      const std::size_t index = table.given_interval(part[*failing]);
      return problem(cause::not_converged, index,
                     "after {} rounds of raising tension, interval {} still lacks its shape",
                     search.rounds(), index);
    }
    state.progress = {greater(state.progress.rounds, search.rounds()),
                      greater(state.progress.residual, spline.residual())};
    hand_back(spline, part, slopes, state);
    rest = {rest[part.count], rest.count - part.count, rest.period};
  }
  if (table.periodic()) slopes.back() = slopes.front();
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
