// Holds slopes to what a shape allows: estimates are mended, and the user's own are checked.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline v1::detail {

/// A knot and the intervals on its two sides. An end knot's only interval stands for both.
struct knot_sides {
  std::size_t knot;
  std::size_t left;
  std::size_t right;
};

/// `limits.mend(table, sides, slope)` gives a usable slope near a finite estimate.
/// `limits.allows(table, sides, slope)` judges a given one, and `limits.explain` says why not.
template <class T, class Limits>
constexpr std::optional<problem> admit(const table_view<T>& table, std::span<T> slopes,
                                       const slopes::pins& pinned, const Limits& limits) {
  const auto visit = [table, slopes, limits]<class V>(const knot_sides& sides, bool given)
                         RATSPLINE_INLINE_LAMBDA {
                           const V slope = load<V>(&slopes[sides.knot]);
                           if (!all(is_finite(slope))) return false;
                           if (given) return all(limits.allows(table, sides, slope));
                           store(&slopes[sides.knot], limits.mend(table, sides, slope));
                           return true;
                         };
  const auto refusal = [&](const knot_sides& sides) {
    const std::size_t index = table.given_index(sides.knot);
    const T& slope = slopes[sides.knot];
    if (is_finite(slope)) return limits.explain(table, sides, slope);
    return problem(cause::not_finite, index, "slope[{}] = {} is not finite", index, slope);
  };

  const std::size_t last = table.intervals();
  const knot_sides front{0, 0, 0};
  if (!visit.template operator()<T>(front, table.reversed() ? pinned.last : pinned.first)) {
    return refusal(front);
  }
  const std::size_t failed = sweep<T>(
      1, last, [visit, given = pinned.interior]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
        return visit.template operator()<V>({i, i - 1, i}, given);
      });
  if (failed < last) return refusal({failed, failed - 1, failed});
  const knot_sides back{last, last - 1, last - 1};
  if (!visit.template operator()<T>(back, table.reversed() ? pinned.first : pinned.last)) {
    return refusal(back);
  }
  return {};
}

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

}  // namespace ratspline::inline v1::detail
