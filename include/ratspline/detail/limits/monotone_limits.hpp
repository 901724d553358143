// The slopes that a monotone curve can have.
#pragma once

#include <ratspline/detail/limits/apply_limits.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A curve that rises, falls or stays level as the data do needs slopes that do the same.
struct monotone_limits {
  template <class V, class T>
  RATSPLINE_INLINE constexpr auto allows(const table_view<T>& table, const knot_sides& sides,
                                         const V& slope) const {
    return slope == V(0) || (same_sign(slope, table.template rise<V>(sides.left)) &&
                             same_sign(slope, table.template rise<V>(sides.right)));
  }

  template <class V, class T>
  RATSPLINE_INLINE constexpr V mend(const table_view<T>& table, const knot_sides& sides,
                                    const V& slope) const {
    return choose(allows(table, sides, slope), slope, V(0));
  }

  template <class T>
  constexpr problem explain(const table_view<T>& table, const knot_sides& sides,
                            const T& slope) const {
    const std::size_t index = table.given_index(sides.knot);
    const std::size_t against = same_sign(slope, table.rise(sides.left)) ? sides.right : sides.left;
    const std::size_t first = table.given_interval(against);
    return {cause::slope_breaks_shape,
            index,
            "the given slope[{}] = {} rules out a monotone curve: from point {} to point {} the "
            "data's slope is {}",
            index,
            slope,
            first,
            first + 1,
            table.chord(against)};
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
