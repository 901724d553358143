// The default estimates over a whole table: its two ends, the knots between, and their limits.
#pragma once

#include <ratspline/detail/estimates/end_slopes.hpp>
#include <ratspline/detail/estimates/five_point.hpp>
#include <ratspline/detail/estimates/slope_estimate.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/baseline.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The estimates at an end of a table of at least three points. V is a scalar for the end that
/// `front` names, or a vector for the front and the back side by side.
template <class V, class T>
RATSPLINE_NOINLINE constexpr end_slopes<V> slopes_at_end(const table_view<T>& table,
                                                         [[maybe_unused]] bool front = true) {
  const auto count = lesser<std::size_t>(table.intervals(), 4);
  std::array<V, 4> widths{V(0), V(0), V(0), V(0)};
  std::array<V, 4> chords = widths;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t back = table.intervals() - 1 - k;
    if constexpr (std::same_as<V, T>) {
      widths[k] = table.width(front ? k : back);
      chords[k] = table.chord(front ? k : back);
    } else {
      widths[k] = side_by_side<V>(table.width(k), table.width(back));
      chords[k] = side_by_side<V>(table.rise(k), table.rise(back)) / widths[k];
    }
  }
  for (std::size_t k = count; k < 4; ++k) chords[k] = chords[k - 1];
  return end_estimates<V>(widths, chords, count + 1).slopes();
}

/// The same at the front and at the back.
template <class T>
constexpr std::array<end_slopes<T>, 2> slopes_at_ends(const table_view<T>& table) {
#ifdef RATSPLINE_SIMD
  if constexpr (vectorisable<T>) {
    // Unlike the standard function, this lets GCC drop the scalar code before optimising it.
    if (!__builtin_is_constant_evaluated()) {
      const auto [end, next] = slopes_at_end<baseline_lanes<T>>(table);
      return {{{end.raw[0], next.raw[0]}, {end.raw[1], next.raw[1]}}};
    }
  }
#endif
  return {slopes_at_end<T>(table, true), slopes_at_end<T>(table, false)};
}

/// The estimate at the first or the last knot of any table.
template <class T>
constexpr T end_estimate(const table_view<T>& table, bool front) {
  return table.size() == 2 ? table.chord(0) : slopes_at_ends(table)[front ? 0 : 1].at_end;
}

/// Sets each slope to `Limit::inner(knot, estimate)`, which also takes vectors, or at an end to
/// `Limit::end(neighbour, front, estimate)`. Both knots are `three_point`s.
template <class Limit, class T>
constexpr void limited_estimates(const table_view<T>& table, std::span<T> out) {
  const std::size_t last = table.intervals();
  if (line_if_two_points(table, out)) return;
  const std::array<end_slopes<T>, 2> ends = slopes_at_ends(table);
  sweep<T>(2, last - 1, [table, out]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
    const inner_estimate<V> estimate(table, i);
    store(&out[i], Limit::inner(estimate.knot(), estimate.slope()));
    return true;
  });
  for (const bool front : {true, false}) {
    const end_slopes<T>& estimates = ends[front ? 0 : 1];
    const std::size_t next = front ? 1 : last - 1;
    const three_point<T> neighbour(table, next);
    out[front ? 0 : last] = Limit::end(neighbour, front, estimates.at_end);
    out[next] = Limit::inner(neighbour, estimates.next_to_end);
  }
}

/// An end slope that does not point against its chord, and is at most `most_chords` times that.
template <class T>
constexpr T along_chord(const T& estimate, const T& chord) {
  const T most = saturated(chord * most_chords);
  return clamped(estimate, lesser(most, T(0)), greater(most, T(0)));
}

/// The limits of `slopes::blended`.
struct near_harmonic_mean {
  template <class V>
  RATSPLINE_INLINE static constexpr V inner(const three_point<V>& knot, const V& estimate) {
    const V mean = knot.harmonic();
    const V least = mean * V(element_t<V>(1) / 2);
    const V most = saturated(mean * V(element_t<V>(5) / 2));
    return clamped(estimate, lesser(least, most), greater(least, most));
  }

  template <class T>
  static constexpr T end(const three_point<T>& neighbour, bool front, const T& estimate) {
    return along_chord(estimate, front ? neighbour.left : neighbour.right);
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
