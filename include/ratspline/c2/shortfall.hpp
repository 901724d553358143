// How far an interval of a tension spline is from the shape that is asked of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <ratspline/c2/tension_spline.hpp>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/shape/bound_limits.hpp>
#include <ratspline/shape/interval.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// What is asked of one interval.
struct demands {
  std::int8_t left_bend;  // the sign that s'' must have at that end, or 0
  std::int8_t right_bend;
  bool monotone;
  bool nearly_straight;
};

template <class Work>
struct whole_demands {
  value_range<Work> bounds;
  bool bounded = false;
  Work ripple = 0;  // how far a nearly straight piece may leave its chord
};

template <class T, class Work = wide_t<T>>
class shape_judge {
 public:
  shape_judge(const table_view<T>& table, const tension_spline<Work>& spline,
              std::span<const demands> each, const whole_demands<Work>& whole)
      : table_(table), spline_(spline), each_(each), whole_(whole) {}

  /// At most 1 if interval j is content or must wait for a neighbour, and else roughly the factor
  /// that its r lacks.
  Work shortfall(std::size_t j) const {
    if (spline_.on(j).e <= Work(smallest_normal<T>())) return 0;  // it will be its chord
    // Slopes mean little until s'' has the right sign nearby.
    if (unsettled_near(j)) return bend_shortfall(j);
    return greater(bend_shortfall(j), greater(monotone_shortfall(j), size_shortfall(j)));
  }

 private:
  /// The size of a free knot's moment if it has the wrong sign, else zero.
  Work wrong_moment(std::size_t i) const {
    if (!spline_.at(i).free) return 0;
    return greater(-Work(each_[i].left_bend) * spline_.at(i).moment, Work(0));
  }

  bool unsettled_near(std::size_t j) const {
    const std::size_t end = spline_.after(j);
    const auto wrong = [&](std::size_t i) { return Work(0) < wrong_moment(i); };
    return wrong(j) || wrong(end) || (spline_.at(j).free && wrong(spline_.before(j))) ||
           (spline_.at(end).free && wrong(spline_.after(end)));
  }

  /// At a free knot whose s'' has the wrong sign, the side that passes it more takes the blame.
  Work bend_shortfall(std::size_t j) const {
    const auto at_end = [&](std::size_t i, int wanted, bool right) {
      if (wanted == 0) return Work(0);
      const Work sign(wanted);
      // A wrong sign two knots away inflates the knot between, so the larger fault goes first.
      const std::size_t beyond = right ? spline_.before(j) : spline_.after(spline_.after(j));
      if (spline_.at(right ? j : spline_.after(j)).free && wrong_moment(i) < wrong_moment(beyond))
        return Work(0);
      if (!spline_.at(i).free) {
        const Work own = sign * (right ? spline_.b(j) : spline_.a(j));
        return ratio_or(sign * spline_.on(j).e * (right ? spline_.a(j) : spline_.b(j)),
                        own * (1 + (8 * Work(epsilon<T>()))), Work(0));
      }
      if (wrong_moment(i) == Work(0)) return Work(0);
      const Work from_left = sign * spline_.passed_right(spline_.before(i));
      const Work from_right = sign * spline_.passed_left(i);
      if (right ? from_left < from_right : from_right < from_left) return Work(0);
      return greater(ratio_or(from_left + from_right, sign * spline_.bend(i), Work(0)), Work(2));
    };
    return greater(at_end(j, each_[j].left_bend, false),
                   at_end(spline_.after(j), each_[j].right_bend, true));
  }

  Work monotone_shortfall(std::size_t j) const {
    const Work& chord = spline_.on(j).chord;
    if (!each_[j].monotone || chord == Work(0)) return 0;
    const Work first = saturated(spline_.slope(j) / chord);
    const Work last = saturated(spline_.slope(spline_.after(j)) / chord);
    if (lesser(first, last) < Work(0)) return 2;
    const Work excess = first + last - 3;
    if (spline_.is_cubic(j) && excess < Work(4) && excess * excess <= first * last)
      return 0;  // Fritsch and Carlson (1980)
    return (first + last) / spline_.r(j);
  }

  Work size_shortfall(std::size_t j) const {
    Work shortfall = 0;
    if (each_[j].nearly_straight) {
      const Work most = greater(magnitude(spline_.a(j)), magnitude(spline_.b(j)));
      shortfall = ratio_or(spline_.on(j).width * most / (spline_.r(j) + 1), whole_.ripple, Work(0));
    }
    if (!whole_.bounded) return shortfall;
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
    const auto [left, right] = least_pull(ends, whole_.bounds);
    if (spline_.is_cubic(j) && cubic_stays_within(ends, whole_.bounds)) return shortfall;
    return greater(shortfall, greater(left, right) / spline_.r(j));
  }

  table_view<T> table_;
  const tension_spline<Work>& spline_;
  std::span<const demands> each_;
  whole_demands<Work> whole_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
