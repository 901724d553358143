// The tables, slopes and tension that keep a curve within bounds.
#pragma once

#include <ratspline/detail/limits/apply_limits.hpp>
#include <ratspline/detail/limits/local_range.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/policy/interval.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
constexpr std::optional<problem> check_bounds(const T& low, const T& high) {
  if (is_number(low) && is_number(high) && low <= high) return {};
  return problem(cause::bad_parameter, 0, "the bounds [{}, {}] hold no value", low, high);
}

/// A knot that lies on a bound needs a slope that does not point through it.
template <class T>
struct bound_limits {
  T low;
  T high;

  constexpr bound_limits(const T& least, const T& most) : low(least), high(most) {}

  constexpr std::optional<problem> check(const table_view<T>& table) const {
    if (auto found = check_bounds(low, high)) return found;
    const auto inside = [table, *this]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
      return all(V(low) <= table.template y<V>(i) && table.template y<V>(i) <= V(high));
    };
    if (sweep<T>(0, table.size(), inside) == table.size()) return {};
    std::size_t index = 0;
    while (inside.template operator()<T>(table.given_index(index))) ++index;
    return problem(cause::wrong_shape, index, "y[{}] = {} is outside the bounds [{}, {}]", index,
                   table.y(table.given_index(index)), low, high);
  }

  template <class V>
  RATSPLINE_INLINE constexpr auto allows(const table_view<T>& table, const knot_sides& sides,
                                         const V& slope) const {
    const V y = table.template y<V>(sides.knot);
    const auto may_rise = y < V(high);
    const auto may_fall = V(low) < y;
    if (!sides.is_end) return slope == V(0) || (may_rise && may_fall);
    const V inwards = sides.knot == 0 ? slope : -slope;
    return (inwards <= V(0) || may_rise) && (V(0) <= inwards || may_fall);
  }

  template <class V>
  RATSPLINE_INLINE constexpr V mend(const table_view<T>& table, const knot_sides& sides,
                                    const V& slope) const {
    return choose(allows(table, sides, slope), slope, V(0));
  }

  constexpr problem explain(const table_view<T>& table, const knot_sides& sides,
                            const T& slope) const {
    const std::size_t index = table.given_index(sides.knot);
    return {cause::slope_breaks_shape,
            index,
            "the given slope[{}] = {} points out of the bounds, as y[{}] = {} lies on one",
            index,
            slope,
            index,
            table.y(sides.knot)};
  }
};

/// Holds a slope so that its tangent crosses at most `Reach` times the room that each interval
/// beside it has. So it reaches zero as the knot nears a bound, or an interval becomes level.
template <class T, int Reach = most_chords>
struct local_bound_limits : bound_limits<T> {
  using bound_limits<T>::bound_limits;

  template <class V>
  RATSPLINE_INLINE constexpr V mend(const table_view<T>& table, const knot_sides& sides,
                                    const V& slope) const {
    const V y = table.template y<V>(sides.knot);
    const auto within = [&](std::size_t i, const V& inwards) RATSPLINE_INLINE_LAMBDA {
      const value_range<V> range =
          overlap(neighbourhood<V>(table, i).by_smaller_side(), {V(this->low), V(this->high)});
      const V room = choose(inwards < V(0), y - range.low, range.high - y);
      return quotient(room, table.template width<V>(i)) * V(Reach);
    };
    const V inwards = sides.is_end && sides.knot > 0 ? -slope : slope;
    V most = within(sides.right, inwards);
    if (!sides.is_end) most = lesser(most, within(sides.left, -slope));
    return clamped(slope, -most, most);
  }
};

/// The least v and w that hold each end's control point within the bounds (Sarfraz and Hussain
/// 2006, 3.26). The piece lies within the hull of its control points.
template <class V>
RATSPLINE_INLINE constexpr std::array<V, 2> least_pull(const interval<V>& ends,
                                                       const value_range<V>& bounds) {
  const auto pull = [&](const V& y, const V& inwards) RATSPLINE_INLINE_LAMBDA {
    const V room = choose(inwards < V(0), y - bounds.low, bounds.high - y);
    return ratio_or(saturated(magnitude(inwards) * ends.width()), room, V(0));
  };
  return {pull(ends.y0, ends.d0), pull(ends.y1, -ends.d1)};
}

/// Whether the plain cubic clears a bound by more than rounding, though a control point may not.
/// `first` and `last` are its ends' distances from the bound, which change inwards at the rates
/// `leaving` and `arriving` an interval. It is safe if it has only one real root.
template <class V>
RATSPLINE_INLINE constexpr auto cubic_clears(const V& first, const V& leaving, const V& last,
                                             const V& arriving) {
  const V third(element_t<V>(1) / 3);
  const V scale = greater(greater(greater(first, last), V(smallest_normal<V>())),
                          greater(magnitude(leaving), magnitude(arriving)));
  const V b0 = quotient(first, scale);
  const V b3 = quotient(last, scale);
  const V b1 = b0 + (quotient(leaving, scale) * third);
  const V b2 = b3 + (quotient(arriving, scale) * third);
  const V odd = V(4) * ((b0 * b2 * b2 * b2) + (b1 * b1 * b1 * b3));
  const V discriminant =
      odd + (b0 * b3 * ((b0 * b3) - (V(6) * b1 * b2))) - (V(3) * b1 * b1 * b2 * b2);
  return (V(0) <= b1 && V(0) <= b2) || V(256 * epsilon<V>()) < discriminant;
}

template <class V>
RATSPLINE_INLINE constexpr auto cubic_stays_within(const interval<V>& ends,
                                                   const value_range<V>& bounds) {
  const V leaving = saturated(ends.d0 * ends.width());
  const V arriving = saturated(ends.d1 * ends.width());
  return cubic_clears(saturated(ends.y0 - bounds.low), leaving, saturated(ends.y1 - bounds.low),
                      -arriving) &&
         cubic_clears(saturated(bounds.high - ends.y0), -leaving, saturated(bounds.high - ends.y1),
                      arriving);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
