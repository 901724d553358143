// What the monotone and the bounded grid each ask of their lines and cells.
#pragma once

#include <ratspline/detail/limits/bound_limits.hpp>
#include <ratspline/detail/limits/local_range.hpp>
#include <ratspline/detail/limits/monotone_limits.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Slopes from 0 to 3 chords make a cubic monotone (Fritsch and Carlson 1980).
struct monotone_cubic_limits : monotone_limits {
  template <class V, class T>
  RATSPLINE_INLINE constexpr V mend(const table_view<T>& table, const knot_sides& sides,
                                    const V& slope) const {
    const V left = table.template chord<V>(sides.left) * V(3);
    const V right = table.template chord<V>(sides.right) * V(3);
    return clamped(slope, lesser(greater(left, right), V(0)), greater(lesser(left, right), V(0)));
  }
};

template <class T>
struct cell_rules {
  bool keep_direction;    ///< of the edges along each axis, where they agree
  T margin;               ///< beyond the corners' range, as a multiple of it
  value_range<T> bounds;  ///< for every cell

  template <class V>
  RATSPLINE_INLINE value_range<V> range_of(const value_range<V>& corners) const {
    if (margin == T(0)) return corners;
    const V more = unfused_multiply(corners.high - corners.low, V(margin));
    return overlap<V>({V(bounds.low), V(bounds.high)}, {corners.low - more, corners.high + more});
  }
};

template <class T>
struct monotone_cells {
  static constexpr bool keeps_direction = true;

  /// What the values may be, and what a cell may reach besides the range of its corners.
  value_range<T> bounds() const { return {}; }
  value_range<T> beyond_corners() const { return {T(unbounded<T>()), T(-unbounded<T>())}; }

  monotone_cubic_limits line_limits() const { return {}; }
  cell_rules<T> rules_for(const value_range<T>& values) const { return {true, T(0), values}; }
};

template <class T>
struct bounded_cells {
  static constexpr bool keeps_direction = false;

  value_range<T> given;

  value_range<T> bounds() const { return given; }
  value_range<T> beyond_corners() const { return given; }

  /// A line peaks between its knots only where its values turn.
  local_bound_limits<T, 3> line_limits() const { return {given.low, given.high}; }

  /// The room beyond the corners shrinks to nothing as a cell becomes level. And as a curve does,
  /// the surface stays within half the values' range of them.
  cell_rules<T> rules_for(const value_range<T>& values) const {
    const T half = (values.high - values.low) / 2;
    return {false, T(most_chords), overlap(given, {values.low - half, values.high + half})};
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
