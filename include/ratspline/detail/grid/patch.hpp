// The tensor cubic Hermite patch on one cell, in any number of axes.
#pragma once

#include <utility>
#include <ratspline/detail/grid/weights.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/pair.hpp>
#include <ratspline/policy/interval.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A set of axes, as bits. The last axis is bit 0. It numbers a cell's corners, and a node's
/// numbers: number s is the derivative by each axis in s, so number 0 is the value.
using axis_set = std::size_t;

/// How many sets N axes have: the corners of a cell, and the numbers at a node.
template <std::size_t N>
inline constexpr std::size_t sets_of = std::size_t{1} << N;

template <std::size_t N>
constexpr axis_set only_axis(std::size_t axis) {
  return sets_of<N> >> (axis + 1);
}

/// What is left of a patch when its first axes are fixed: the value and its derivatives by the
/// remaining axes, and the range of the corner values that they came from.
template <class V, std::size_t Count>
struct section {
  std::array<V, Count> numbers;
  value_range<V> corners;
};

/// Fixes one more axis, between the sections at its two knots.
template <class V, std::size_t Count, class Weights>
RATSPLINE_INLINE constexpr section<V, Count / 2> between(const section<V, Count>& anchor,
                                                         const section<V, Count>& other,
                                                         const Weights& weights) {
  constexpr std::size_t half = Count / 2;
  return [&]<std::size_t... Set>(std::index_sequence<Set...>) RATSPLINE_INLINE_LAMBDA {
    return section<V, half>{{weights({anchor.numbers[Set], other.numbers[Set],
                                      anchor.numbers[half + Set], other.numbers[half + Set]})...},
                            {lesser(anchor.corners.low, other.corners.low),
                             greater(anchor.corners.high, other.corners.high)}};
  }(std::make_index_sequence<half>{});
}

/// Fixes the first `Fixed` of N axes. `node(corner)` gives the numbers at the corner that is away
/// from the anchor along the axes in that set.
template <std::size_t N, std::size_t Fixed, class Node, class Weights>
RATSPLINE_INLINE constexpr auto section_of(const Node& node, const Weights& weights,
                                           axis_set corner = 0) {
  if constexpr (Fixed == 0) {
    const auto numbers = node(corner);
    return section<typename decltype(numbers)::value_type, sets_of<N>>{numbers,
                                                                       {numbers[0], numbers[0]}};
  } else {
    return between(section_of<N, Fixed - 1>(node, weights, corner),
                   section_of<N, Fixed - 1>(node, weights, corner | only_axis<N>(Fixed - 1)),
                   weights[Fixed - 1]);
  }
}

/// The value, held to the range of its corners and of `also`. Building has kept the patch within
/// that, so this corrects only rounding.
template <class V, class T>
RATSPLINE_INLINE constexpr V within_range(const section<V, 1>& point, const value_range<T>& also) {
  return mend_rounding(point.numbers[0],
                       clamped(point.numbers[0], lesser(point.corners.low, V(also.low)),
                               greater(point.corners.high, V(also.high))));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
