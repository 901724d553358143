// How far an interval of a tension spline is from the shape that is asked of it.
#pragma once

#include <cstdint>
#include <ratspline/detail/limits/local_range.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/solvers/tension_spline.hpp>
#include <ratspline/policy/interval.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// What is asked of one interval.
template <class Work>
struct demands {
  std::int8_t left_bend = 0;  ///< the sign that s'' must have at that end, or 0 for either
  std::int8_t right_bend = 0;
  bool monotone = false;
  bool confined = false;  ///< whether it must stay within `range`
  value_range<Work> range;
  Work ripple = 0;  ///< how far it may leave its chord, or 0 for any distance
};

/// Each condition is measured by its shortfall: at most 1 where it holds, and otherwise roughly the
/// factor by which the interval's tension must grow. Every one is continuous in the data and the
/// tensions, and treats left and right alike.
template <class T, class Work = wide_t<T>>
class shape_judge {
 public:
  shape_judge(const table_view<T>& table, const tension_spline<Work>& spline,
              std::span<const demands<Work>> each)
      : table_(table), spline_(spline), each_(each) {}

  Work shortfall(std::size_t j) const {
    const Work bend = greater(bend_shortfall(j, false), bend_shortfall(j, true));
    return greater(bend, greater(monotone_shortfall(j), size_shortfall(j)));
  }

 private:
  /// s'' has the right sign at a free knot if what the two intervals pass to it from their far ends
  /// is less than the data's bend there. An interval may pass what the other leaves, or half.
  Work bend_shortfall(std::size_t j, bool right) const {
    const std::int8_t wanted = right ? each_[j].right_bend : each_[j].left_bend;
    if (wanted == 0) return 0;
    const Work sign(wanted);
    const std::size_t i = right ? spline_.after(j) : j;
    if (!spline_.at(i).free) {
      const Work own = sign * (right ? spline_.b(j) : spline_.a(j));
      return ratio_or(sign * spline_.on(j).e * (right ? spline_.a(j) : spline_.b(j)), own, Work(0));
    }
    const Work from_left = sign * spline_.passed_right(spline_.before(i));
    const Work from_right = sign * spline_.passed_left(i);
    const Work& own = right ? from_left : from_right;
    const Work& other = right ? from_right : from_left;
    const Work bend = sign * spline_.bend(i);
    // The margin keeps the solver's rounding from deciding the sign.
    const Work margin = 1 + (16 * Work(epsilon<Work>()));
    return ratio_or(own * margin, greater(bend / 2, bend - other), Work(0));
  }

  /// With A and B the end slopes over the chord, a piece is monotone if
  ///
  ///     r >= A + B - max(0, 3 - (sqrt A - sqrt B)^2).
  ///
  /// For r = 3 that is Fritsch and Carlson's (1980) exact condition. The root is bounded so that
  /// the shortfall changes gently near A = 0.
  Work monotone_shortfall(std::size_t j) const {
    const Work& chord = spline_.on(j).chord;
    if (!each_[j].monotone || chord == Work(0)) return 0;
    const Work first = saturated(spline_.slope(j) / chord);
    const Work last = saturated(spline_.slope(spline_.after(j)) / chord);
    Work needed = saturated(first + last);
    if (needed <= Work(3) && Work(0) <= lesser(first, last) && spline_.is_cubic(j)) return 0;
    if (Work(0) < lesser(first, last)) {
      const Work root = lesser(square_root(saturated(first * last)), 8 * lesser(first, last));
      needed = needed - clamped(3 - (needed - (2 * root)), Work(0), Work(3));
    }
    // Tension also draws a free slope that points against the data towards the chord.
    const auto against = [&](std::size_t i, const Work& slope) {
      return spline_.at(i).free ? 1 - slope : Work(0);
    };
    return greater(needed / spline_.r(j),
                   greater(against(j, first), against(spline_.after(j), last)));
  }

  Work size_shortfall(std::size_t j) const {
    const demands<Work>& asked = each_[j];
    if (!asked.confined) return 0;
    const interval<Work> ends{table_.x(j),
                              table_.x(j + 1),
                              table_.y(j),
                              table_.y(j + 1),
                              spline_.slope(j),
                              spline_.slope(spline_.after(j)),
                              spline_.on(j).chord,
                              spline_.a(j),
                              spline_.b(j),
                              j,
                              false};
    // A piece is never further from its chord than this.
    const Work stray =
        ends.width() * greater(magnitude(ends.a), magnitude(ends.b)) / (spline_.r(j) + 1);
    return greater(
        ratio_or(stray, asked.ripple, Work(0)),
        tension_within(ends, asked.range, Work(spline_.is_cubic(j) ? 3 : 1)) / spline_.r(j));
  }

  table_view<T> table_;
  const tension_spline<Work>& spline_;
  std::span<const demands<Work>> each_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
