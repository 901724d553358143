// Most forms add several multiples of a slope, so they need some room below overflow.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/policy/interval.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class V>
RATSPLINE_INLINE constexpr auto has_headroom(const V& slope) {
  return magnitude(slope) <= V(largest<V>() / 1024);
}

template <class V>
RATSPLINE_INLINE constexpr auto has_headroom(const interval<V>& ends) {
  return has_headroom(ends.d0) && has_headroom(ends.d1);
}

template <class T>
constexpr problem too_steep(const interval<T>& ends) {
  return {cause::overflow, ends.index,
          "on interval {} the slope {} is too near overflow for this form; rescale x or y",
          ends.index, has_headroom(ends.d0) ? ends.d1 : ends.d0};
}

template <class T>
constexpr std::optional<problem> check_headroom(const table_view<T>& table) {
  const std::size_t i =
      sweep<T>(0, table.intervals(), [table]<class V>(std::size_t k) RATSPLINE_INLINE_LAMBDA {
        return all(has_headroom(table.template chord<V>(k)));
      });
  if (i < table.intervals()) return too_steep(chord_of(table, i));
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
