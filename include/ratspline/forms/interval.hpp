// What a segment is made from.
#pragma once

#include <cstddef>
#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline v1::detail {

/// Two neighbouring points and the slopes at them.
template <class V>
struct interval {
  V x0;
  V x1;
  V y0;
  V y1;
  V d0;
  V d1;
};

template <class V, class T>
RATSPLINE_INLINE constexpr interval<V> interval_at(const table_view<T>& table, const T* slopes,
                                                   std::size_t i) {
  return {table.template x<V>(i),     table.template x<V>(i + 1), table.template y<V>(i),
          table.template y<V>(i + 1), load<V>(slopes + i),        load<V>(slopes + i + 1)};
}

/// The interval seen from the end whose value is nearer zero. Measured from there, a tail that
/// falls towards 1e-20 keeps its relative accuracy.
template <class V>
RATSPLINE_INLINE constexpr interval<V> anchored(const interval<V>& ends) {
  const auto turn = magnitude(ends.y1) < magnitude(ends.y0);
  return {choose(turn, ends.x1, ends.x0), choose(turn, ends.x0, ends.x1),
          choose(turn, ends.y1, ends.y0), choose(turn, ends.y0, ends.y1),
          choose(turn, ends.d1, ends.d0), choose(turn, ends.d0, ends.d1)};
}

}  // namespace ratspline::inline v1::detail
