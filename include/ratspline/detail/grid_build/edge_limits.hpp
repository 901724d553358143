// Limits how much a derivative by some axes may change along an edge of another axis.
//
// The rows of control points beside an edge rise by the edge's own rise plus such changes. So a
// large change could make a row go against the edge (Carlson and Fritsch 1989).
#pragma once

#include <ratspline/detail/grid_build/cell_corner.hpp>
#include <ratspline/detail/limits/local_range.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// How far derivative s may change from this node to the next along an axis, by the conditions at
/// this end. `upwards` is that axis if the next node is the one above, and otherwise empty.
template <class V, class T, std::size_t N>
RATSPLINE_INLINE value_range<V> allowed_change(const node_view<T, N>& node, axis_set along,
                                               axis_set upwards, axis_set s) {
  const std::size_t order = N == 2 ? 1 : order_of(s);
  const axis_set others = sets_of<N> - 1 - along;
  if constexpr (N == 2) s = others;  // as it must be, but now the compiler knows
  value_range<V> change{V(-largest<V>()), V(largest<V>())};
  for_each_set<N>(0, others, [&](axis_set sides) RATSPLINE_INLINE_LAMBDA {
    const cell_corner<V, N> cell(node, sides | upwards, order);
    const value_range<V> allowed = cell.allowed_steps(along);
    // For slopes, the innermost row decides.
    for_each_set<N>(order == 1 ? others : s, others, [&](axis_set inwards) RATSPLINE_INLINE_LAMBDA {
      // The rest of the row's way, after its first step, must go with the edges.
      const split_sum<V> first = cell.sum(along, along | inwards);
      const V rest = cell.row_rise(along, inwards) - first.settled;
      const V low = lesser((allowed.low - rest) + first.positive, V(0));
      const V high = greater((allowed.high - rest) + first.negative, V(0));
      // Each derivative of this order has an equal share. Among three axes at most, they are one or
      // as many as the axes.
      const auto sharing = static_cast<int>(order_of(inwards) == order ? 1 : order_of(inwards));
      const V per_scale = ratio_or(V(1), cell.scale(s) * V(sharing), V(largest<V>()));
      const V one = low * per_scale;
      const V other = high * per_scale;
      change = overlap(change, {lesser(one, other), greater(one, other)});
    });
  });
  return change;
}

/// What one edge allows the numbers at its ends. Neither is ever moved but towards zero.
template <class V>
struct edge_limit {
  value_range<V> change;  ///< from the first end to the second
  V first_most;           ///< in size
  V second_most;

  /// From the changes that the first end allows upwards and the second downwards, and their
  /// estimates. Ends of opposite sign share the change in proportion to those.
  RATSPLINE_INLINE static edge_limit of(const value_range<V>& up, const value_range<V>& down,
                                        const V& first, const V& second) {
    const value_range<V> change = overlap(up, {-down.high, -down.low});
    const V gap = magnitude(second - first);
    const V room = choose(first < second, change.high, -change.low);
    const auto crosses = same_sign(first, -second) && room < gap;
    const V factor = choose(crosses, quotient(room, divisor_or_one(crosses, gap)), V(1));
    return {change, magnitude(first) * factor, magnitude(second) * factor};
  }

  /// Of two ends with one sign, the larger yields. Returns whether either moved.
  RATSPLINE_INLINE auto apply(V& first, V& second) const {
    const V a = clamped(first, greater(lesser(second, V(0)) - change.high, -first_most),
                        lesser(greater(second, V(0)) - change.low, first_most));
    const V b = clamped(second, greater(lesser(first, V(0)) + change.low, -second_most),
                        lesser(greater(first, V(0)) + change.high, second_most));
    const auto moved = !(a == first && b == second);
    first = a;
    second = b;
    return moved;
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
