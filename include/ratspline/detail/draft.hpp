// What a scheme fills in.
#pragma once

#include <span>
#include <ratspline/convergence.hpp>
#include <ratspline/detail/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A scheme's `fit(table, draft)` fills both spans, or returns the `problem` that stops it.
template <class Segment, class T>
struct draft {
  std::span<T> slopes;
  std::span<Segment> segments;
  bool leaves_at_slopes = true;  // false if a segment may leave a knot at another slope
  bool monotone_pieces = false;  // true if no segment can turn
  convergence ending{};
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
