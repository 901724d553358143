// An axis of a grid: a curve's axis, with a lookup that finds the nearest knot too.
#pragma once

#include <ratspline/detail/axis/axis.hpp>
#include <ratspline/detail/grid/weights.hpp>
#include <ratspline/detail/simd/record.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Half intervals are numbered from the left, two for each interval. These are their knots.
template <class Index>
RATSPLINE_INLINE constexpr void knots_of_half(const Index& half, Index& anchor, Index& other) {
  anchor = (half + 1) >> 1U;
  other = ((half ^ 1U) + 1) >> 1U;
}

/// Where one coordinate of a query lies.
template <class V>
struct coordinate {
  std::size_t half = 0;
  V fraction{};
  std::optional<outside> beyond;  ///< the mode that applies, if it is outside; `nan` for a NaN

  /// Whether the value is one that the table's cells have.
  constexpr bool on_table() const { return !beyond || beyond == outside::constant; }
};

template <class T>
class grid_axis {
 public:
  /// Its half intervals must fit a locator.
  static constexpr std::size_t most_points = most_knots / 2;

  template <column X>
  std::optional<problem> assign(X& x, const options& chosen, std::size_t number) {
    line_.number_as(number);
    std::optional<problem> found = line_.read(x, chosen);
    if (!found) found = line_.check_and_index();
    if (!found) found = halve();
    if (found) return reworded(*found).within(on_axis, number);
    return {};
  }

  const axis<T>& line() const { return line_; }
  std::span<const T> knots() const { return line_.knots(); }
  std::size_t size() const { return knots().size(); }
  const half_interval<T>* halves() const { return halves_.data(); }
  const locator<>& half_lookup() const { return half_lookup_; }

  /// The ends of the half intervals: each knot, and the middle of each interval.
  std::span<const T> marks() const { return marks_; }

  /// A third of the wider interval beside knot i. A slope times this is how far its farther Bezier
  /// control point is from the value.
  T slope_unit(std::size_t i) const {
    const std::size_t last = size() - 2;
    const std::size_t at_first = line_.periodic() ? last : 0;
    const std::size_t at_last = line_.periodic() ? 0 : last;
    const T wider = greater(width(i == 0 ? at_first : i - 1), width(i > last ? at_last : i));
    return quotient(wider, T(3));
  }

  T width(std::size_t i) const { return knots()[i + 1] - knots()[i]; }

  /// The fast path. False if x is outside, or the lookup guesses wrong.
  RATSPLINE_INLINE bool guess(const T& x, std::size_t& half, T& fraction) const {
    if (!half_lookup_.guess(marks(), x, half)) return false;
    fraction = halves_[half].fraction(x);
    return halves_[half].serves(x, fraction);
  }

  /// For any x. `position` is its place in a batch, for errors.
  RATSPLINE_NOINLINE coordinate<T> locate(const T& given, std::size_t position) const {
    coordinate<T> found;
    if (guess(given, found.half, found.fraction)) return found;
    T x = line_.apply_modes(given, position);
    if (is_nan(x)) return {0, T(0), outside::nan};
    if (x < knots().front() || knots().back() < x) {
      const bool left = x < knots().front();
      found.beyond = left ? line_.modes().left : line_.modes().right;
      if (found.beyond == outside::linear) {
        found.half = left ? 0 : halves_.size() - 1;
        found.fraction = halves_[found.half].fraction(x);
        return found;
      }
      x = left ? knots().front() : knots().back();
    }
    if (guess(x, found.half, found.fraction)) return found;
    const std::size_t i = lesser(line_.find(x), size() - 2);
    found.half = (2 * i) + (knots()[i + 1] - x < x - knots()[i] ? 1 : 0);
    found.fraction = halves_[found.half].fraction(x);
    return found;
  }

  coordinate<T> at_knot(std::size_t i) const {
    return {lesser(2 * i, halves_.size() - 1), T(0), {}};
  }

  /// The weights of the value, or with Order 1 of the derivative by this axis.
  template <int Order, class V>
  linear_weights<V> weights(const coordinate<V>& at) const {
    const auto half = converted<V>(halves_[at.half]);
    if (!at.beyond || (Order == 0 && at.on_table())) {
      if constexpr (Order == 0) return {V(1), half.value_at(at.fraction)};
      return half.slope_at(at.fraction);
    }
    if (at.beyond == outside::linear)
      return Order == 0 ? half.tangent_at(at.fraction) : half.slope_at(V(0));
    return {at.beyond == outside::nan ? V(not_a_number<T>()) : V(0), {V(0), V(0), V(0)}};
  }

 private:
  /// A curve's messages name remedies that a grid does not have.
  problem reworded(const problem& found) const {
    const std::size_t i = found.index();
    if (found.cause() == cause::too_few_points)
      return {found.cause(), i, "a grid needs at least two points on each axis, but this has {}",
              i};
    if (found.cause() != cause::repeated_x && found.cause() != cause::unordered_x) return found;
    const auto x = [&](std::size_t k) { return knots()[line_.reversed() ? size() - 1 - k : k]; };
    return {found.cause(),
            i,
            found.cause() == cause::repeated_x
                ? "x is repeated: x[{}] = {} equals x[{}]"
                : "x is unordered: it turns back where x[{}] = {} follows x[{}] = {}",
            i,
            x(i),
            i - 1,
            x(i - 1)};
  }

  std::optional<problem> halve() {
    marks_.resize((2 * size()) - 1);
    halves_.resize(marks_.size() - 1);
    for (std::size_t i = 0; i + 1 < size(); ++i) {
      const T per_width = T(1) / width(i);
      if (!is_finite(per_width)) {
        const std::size_t index = line_.reversed() ? size() - 1 - i : i + 1;
        return problem(cause::overflow, index, "x[{}] and x[{}] are only {} apart; rescale x",
                       index - 1, index, width(i));
      }
      const T left = quotient(width(i), slope_unit(i));
      const T right = quotient(T(-width(i)), slope_unit(i + 1));
      halves_[2 * i] = {knots()[i], per_width, left, right};
      halves_[(2 * i) + 1] = {knots()[i + 1], -per_width, right, left};
      marks_[2 * i] = knots()[i];
      marks_[(2 * i) + 1] = knots()[i] + (width(i) / 2);
    }
    marks_[halves_.size()] = knots().back();
    half_lookup_ = locator<>(marks());
    return {};
  }

  locator<> half_lookup_;
  heap_array<half_interval<T>> halves_;
  heap_array<T> marks_;
  axis<T> line_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
