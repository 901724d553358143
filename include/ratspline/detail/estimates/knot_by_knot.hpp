// The frame of the policies that look at one knot's two intervals.
#pragma once

#include <ratspline/detail/estimates/five_point.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// An end of a table, from the inside out.
template <class T>
struct table_end {
  T chord;       // of the end interval
  T next_chord;  // of the one inside it
  T share;       // the end interval's, of their two widths
  T next_slope;  // at the knot between them

  /// The end slope of the parabola through the three points.
  constexpr T parabola() const {
    return saturated(chord + unfused_multiply(saturated(chord - next_chord), share));
  }
};

/// Sets the inner slopes to `interior(three_point)`, which also takes vectors, and then the end
/// slopes to `end(table_end)`. Two points get their line.
template <class T, class Interior, class End>
constexpr void knot_by_knot(const table_view<T>& table, std::span<T> out, const Interior& interior,
                            const End& end) {
  const std::size_t last = table.intervals();
  if (line_if_two_points(table, out)) return;
  sweep<T>(1, last, [table, out, interior]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
    store(&out[i], interior(three_point<V>(table, i)));
    return true;
  });
  const three_point<T> front(table, 1);
  const three_point<T> back(table, last - 1);
  out[0] = end(table_end<T>{front.left, front.right, front.left_share, out[1]});
  out[last] = end(table_end<T>{back.right, back.left, back.right_share, out[last - 1]});
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
