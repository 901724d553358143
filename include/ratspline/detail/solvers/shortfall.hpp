// How far an interval of a tension spline is from the shape that is asked of it.
#pragma once

#include <ratspline/detail/limits/local_range.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/solvers/spline_columns.hpp>
#include <ratspline/policy/interval.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// What is asked of one interval.
template <class Work>
struct demands {
  int left_bend = 0;  ///< the sign that s'' must have at that end, or 0 for either
  int right_bend = 0;
  // The rest count only in a confined spline. Any other is monotone throughout.
  bool monotone = true;
  value_range<Work> range;
  Work ripple = 0;  ///< how far it may leave its chord, or 0 for any distance
};

/// Each condition is measured by its shortfall: at most 1 where it holds, and otherwise roughly the
/// factor by which the interval's tension must grow. Every one is continuous in the data and the
/// tensions, and treats left and right alike.
template <class Work, bool Confined>
class shape_judge {
  using enum spline_column;

 public:
  explicit shape_judge(const spline_columns<Work>& columns) : at_(columns) {}

  /// Records what is asked of the spline's interval j, which is the table's interval `index`.
  template <class T>
  void ask(std::size_t j, const demands<Work>& asked, const table_view<T>& table,
           std::size_t index) const {
    at_(left_bend, j) = asked.left_bend;
    at_(right_bend, j) = asked.right_bend;
    if constexpr (Confined) {
      at_(monotone, j) = asked.monotone ? 1 : 0;
      at_(width, j) = table.width(index);
      at_(y, j) = table.y(index);
      at_(y, j + 1) = table.y(index + 1);
      at_(low, j) = asked.range.low;
      at_(high, j) = asked.range.high;
      at_(ripple, j) = asked.ripple;
    }
  }

  /// For a plain cubic that has its shape, this is only known to be at most 1.
  template <class V>
  RATSPLINE_INLINE V shortfall(std::size_t j) const {
    const V bend = greater(bend_shortfall<V, false>(j), bend_shortfall<V, true>(j));
    V size(0);
    if constexpr (Confined) size = size_shortfall<V>(j);
    return greater(bend, greater(monotone_shortfall<V>(j), size));
  }

 private:
  /// s'' has the right sign at a free knot if what the two intervals pass to it from their far ends
  /// is less than the data's bend there. An interval may pass what the other leaves, or half.
  /// At a fixed knot, e times the gap at the far end must be less than the gap at this one.
  template <class V, bool Right>
  RATSPLINE_INLINE V bend_shortfall(std::size_t j) const {
    const V sign = at_.template get<V>(Right ? right_bend : left_bend, j);
    const std::size_t i = Right ? j + 1 : j;
    const V from_left = at_.template passed_right<V>(i - 1);
    const V from_right = at_.template passed_left<V>(i);
    const V bend = sign * at_.template bend<V>(i);
    // The margin keeps the solver's rounding from deciding the sign.
    const V passed = (Right ? from_left : from_right) * V(1 + (16 * Work(epsilon<Work>())));
    const V allowed =
        greater(bend * V(Work(1) / 2), bend - (sign * (Right ? from_right : from_left)));

    const V near_gap = at_.template get<V>(Right ? left_part : right_part, i);
    const V far_gap = Right ? at_.template a<V>(j) : at_.template b<V>(j);
    const auto unknown = at_.template is_free<V>(i);
    return ratio_or(sign * choose(unknown, passed, at_.template get<V>(e, j) * far_gap),
                    choose(unknown, allowed, sign * near_gap), V(0));
  }

  /// With A and B the end slopes over the chord, a piece is monotone if
  ///
  ///     r >= A + B - max(0, 3 - (sqrt A - sqrt B)^2).
  ///
  /// For r = 3 that is Fritsch and Carlson's (1980) exact condition. The root is bounded so that
  /// the shortfall changes gently near A = 0.
  template <class V>
  RATSPLINE_INLINE V monotone_shortfall(std::size_t j) const {
    const V line = at_.template get<V>(chord, j);
    auto asked = !(line == V(0));
    if constexpr (Confined) asked = asked && V(0) < at_.template get<V>(monotone, j);
    const V divisor = divisor_or_one(asked, line);
    const V first = saturated(at_.template get<V>(slope, j) / divisor);
    const V last = saturated(at_.template get<V>(slope, j + 1) / divisor);
    const V least = lesser(first, last);
    const V sum = saturated(first + last);
    if (all(!asked || (sum <= V(3) && V(0) <= least && at_.template is_cubic<V>(j)))) return V(0);

    const auto along = V(0) < least;
    const V product = divisor_or_one(along, lesser(first * last, V(largest<V>())));
    const V root = lesser(square_root(product), V(8) * least);
    const V relief = clamped(V(3) - (sum - (root + root)), V(0), V(3));
    const V own_e = at_.template get<V>(e, j);
    const V over_r = (sum - choose(along, relief, V(0))) * own_e / (V(1) + own_e);
    // Tension also draws a free slope that points against the data towards the chord.
    const V against = greater(choose(at_.template is_free<V>(j), V(1) - first, V(0)),
                              choose(at_.template is_free<V>(j + 1), V(1) - last, V(0)));
    return choose(asked, greater(over_r, against), V(0));
  }

  template <class V>
  RATSPLINE_INLINE V size_shortfall(std::size_t j) const {
    const auto get = [&](spline_column column, std::size_t i)
                         RATSPLINE_INLINE_LAMBDA { return at_.template get<V>(column, i); };
    const interval<V> ends{V(0),
                           get(width, j),
                           get(y, j),
                           get(y, j + 1),
                           get(slope, j),
                           get(slope, j + 1),
                           get(chord, j),
                           at_.template a<V>(j),
                           at_.template b<V>(j),
                           j,
                           false};
    const V r = at_.template r<V>(j);
    // A piece is never further from its chord than this.
    const V stray = ends.width() * greater(magnitude(ends.a), magnitude(ends.b)) / (r + V(1));
    const V least = choose(at_.template is_cubic<V>(j), V(3), V(1));
    return greater(ratio_or(stray, get(ripple, j), V(0)),
                   tension_within(ends, {get(low, j), get(high, j)}, least) / r);
  }

  spline_columns<Work> at_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
