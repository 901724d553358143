// A parabola on each bin that has the bin's mean, as in Colella and Woodward (1984).
#pragma once

#include <ratspline/classic/hermite.hpp>
#include <ratspline/detail/limits/headroom.hpp>
#include <ratspline/detail/query/curve_data.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The scheme that builds an area-preserving curve.
///
/// The value at an edge is the slope of the running total there. The totals' chords are the means,
/// so it comes from the four nearest means and no total is formed: that would lose the small bins.
template <class T>
class bin_parabolas {
 public:
  /// The means are in increasing x.
  bin_parabolas(const table_view<T>& edges, std::span<const T> means)
      : edges_(edges), means_(means), count_(means.size()) {}

  buffer<T> edge_values() const {
    buffer<T> values(count_ + 1);
    for (std::size_t i = 0; i <= count_; ++i) {
      values[i] = estimate(i);
      for (const std::size_t bin : {before(i), after(i)}) {
        const T slack = 3 * opposed(bin);
        values[i] = clamped(values[i], T((3 * lesser(means_[bin], T(0))) - slack),
                            T((3 * greater(means_[bin], T(0))) + slack));
      }
    }
    // Ends of up to 3 means that sum to at most 4 keep a parabola from changing sign, as such
    // slopes keep a cubic monotone (Fritsch and Carlson 1980).
    buffer<T> factors(count_);
    for (std::size_t bin = 0; bin < count_; ++bin) {
      const T sum = magnitude(T(values[bin] + values[bin + 1]));
      const T room = (4 * magnitude(means_[bin])) + (6 * opposed(bin));
      factors[bin] = room < sum ? T(room / sum) : T(1);
    }
    for (std::size_t i = 0; i <= count_; ++i)
      values[i] = values[i] * lesser(factors[before(i)], factors[after(i)]);
    return values;
  }

  /// The table now holds the edge values.
  std::optional<problem> fit(const table_view<T>& table,
                             fitted_parts<hermite_segment<T>, T>& out) const {
    for (std::size_t bin = 0; bin < count_; ++bin) {
      const T left = means_[bin] - table.y(bin);
      const T right = means_[bin] - table.y(bin + 1);
      out.slopes[bin] = ((4 * left) + (2 * right)) / table.width(bin);
      out.slopes[bin + 1] = -((2 * left) + (4 * right)) / table.width(bin);
      const interval<T> ends = interval_at<T>(table, out.slopes.data(), bin);
      if (!has_headroom(ends)) return too_steep(ends);
      hermite_segment<T>& piece = out.segments[bin] = hermite_segment<T>::from_interval(ends);
      if (T(0) < opposed(bin)) continue;
      if (T(0) <= means_[bin]) piece.low = greater(piece.low, T(0));
      if (means_[bin] <= T(0)) piece.high = lesser(piece.high, T(0));
    }
    return {};
  }

 private:
  /// The bins on either side of an edge. At an open end, both are the end bin.
  std::size_t before(std::size_t edge) const {
    if (edge > 0) return edge - 1;
    return edges_.periodic() ? count_ - 1 : 0;
  }
  std::size_t after(std::size_t edge) const {
    if (edge < count_) return edge;
    return edges_.periodic() ? 0 : count_ - 1;
  }

  /// How far the means of a bin and its neighbours reach on both sides of zero. If that is nothing,
  /// the curve keeps their sign in the bin.
  T opposed(std::size_t bin) const {
    const T& left = means_[before(bin)];
    const T& right = means_[after(bin + 1)];
    const T least = lesser(lesser(left, right), means_[bin]);
    const T most = greater(greater(left, right), means_[bin]);
    return greater(lesser(most, T(-least)), T(0));
  }

  /// The totals' second divided difference across an edge, with widths in the given unit.
  T second_difference(std::size_t edge, const T& unit) const {
    const T across = (edges_.width(before(edge)) / unit) + (edges_.width(after(edge)) / unit);
    return (means_[after(edge)] - means_[before(edge)]) / across;
  }

  /// Their third, over a bin and its neighbours.
  T third_difference(std::size_t bin, const T& unit) const {
    const T across = (edges_.width(before(bin)) / unit) + (edges_.width(bin) / unit) +
                     (edges_.width(after(bin + 1)) / unit);
    return (second_difference(bin + 1, unit) - second_difference(bin, unit)) / across;
  }

  /// The third difference to use at an edge, from those of two neighbouring bins. On smooth data it
  /// makes the estimate fourth order.
  T bend_at(std::size_t edge, const T& unit) const {
    const bool open = !edges_.periodic();
    if (open && count_ < 4) return count_ == 3 ? third_difference(1, unit) : T(0);
    const std::size_t centre = open ? clamped<std::size_t>(edge, 2, count_ - 2) : edge;
    const std::size_t left = before(centre);
    const std::size_t right = after(centre);
    const T reach = edges_.width(before(left)) + edges_.width(left);
    const T span = reach + edges_.width(right) + edges_.width(after(right + 1));
    const T one = third_difference(left, unit);
    const T other = third_difference(right, unit);
    T bend = towards(one, other, T(reach / span));
    if (edge != centre) {  // near an open end it is extrapolated, by no more than its own size
      const T own = edge < centre ? one : other;
      const T distance = edges_.x(edge) - edges_.x(edge < centre ? 3 : count_ - 3);
      bend =
          own + clamped(T((other - one) * (distance / span)), T(-magnitude(own)), magnitude(own));
    }

    // Beside a step it is held near the smaller of the two, so that the curve does not ring.
    T limit = same_sign(one, other) ? lesser(magnitude(one), magnitude(other)) : T(0);
    // They also differ at a smooth inflection, but then the next ones carry on the same way.
    const bool has_before = !open || left > 1;
    const bool has_after = !open || right + 2 < count_;
    const T change = other - one;
    const T earlier = has_before ? T(one - third_difference(before(left), unit)) : change;
    const T later = has_after ? T(third_difference(after(right + 1), unit) - other) : change;
    if ((has_before || has_after) && same_sign(earlier, change) && same_sign(later, change))
      limit = limit + lesser(magnitude(change), lesser(magnitude(earlier), magnitude(later)));
    return clamped(bend, T(-2 * limit), T(2 * limit));
  }

  /// The slope of the totals' cubic at an edge, in Newton's form.
  T estimate(std::size_t edge) const {
    if (count_ == 1) return means_[0];
    const std::size_t inner = edges_.periodic() ? edge : clamped<std::size_t>(edge, 1, count_ - 1);
    const T unit = edges_.width(before(inner)) + edges_.width(after(inner));
    const T left = edges_.width(before(inner)) / unit;
    const T right = edges_.width(after(inner)) / unit;
    const T second = second_difference(inner, unit);
    const T third = bend_at(edge, unit);
    if (edge < inner) return means_[0] + ((third - second) * left);
    if (inner < edge) return means_[count_ - 1] + ((third + second) * right);
    return means_[before(edge)] + ((second - (third * right)) * left);
  }

  table_view<T> edges_;
  std::span<const T> means_;
  std::size_t count_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
