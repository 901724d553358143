// The inverse of a monotone curve.
#pragma once

#include <ratspline/detail/axis/locator.hpp>
#include <ratspline/detail/calculus/inverse_segment.hpp>
#include <ratspline/detail/calculus/rich_queries.hpp>
#include <ratspline/detail/calculus/turns.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/query/curve_data.hpp>
#include <ratspline/detail/query/evaluate.hpp>
#include <ratspline/detail/query/extension.hpp>
#include <ratspline/detail/support/buffer.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// One past the first interval at whose start the table turns. If it never does, that is the number
/// of knots. It is never zero.
template <class T>
constexpr std::size_t monotone_rows(const table_view<T>& table) {
  T direction = 0;
  for (std::size_t i = 0; i + 1 < table.size(); ++i) {
    const T rise = table.rise(i);
    if (same_sign(direction, -rise)) return i + 1;
    if (!(rise == T(0))) direction = rise;
  }
  return table.size();
}

/// The same for the curve, which may also turn within an interval.
template <class Data>
constexpr std::size_t monotone_extent(const Data& curve) {
  const std::size_t rows = monotone_rows(curve.view());
  for (std::size_t i = 0; i + 1 < rows && !curve.monotone_pieces(); ++i) {
    if (!turns_in(curve, i).empty()) return i + 1;
  }
  return rows;
}

template <class T>
[[noreturn]] void refuse_turn(std::size_t index, const T& x) {
  refuse({cause::wrong_shape, index,
          "the curve has no inverse: it turns at point {}, where x = {}; use solve", index, x});
}

template <class Data>
void require_monotone(const Data& curve, std::size_t extent) {
  if (curve.knots().empty()) curve.refuse(0, no_position);
  if (extent == curve.knots().size()) return;
  const std::size_t i = extent - 1;
  if (const auto turns = turns_in(curve, i); !turns.empty()) {
    const std::size_t index = curve.view().given_interval(i);
    refuse({cause::wrong_shape, index,
            "the curve has no inverse: it turns at x = {}, between points {} and {}; use solve",
            turns[0].x, index, index + 1});
  }
  refuse_turn(curve.view().given_index(i), curve.knots()[i]);
}

/// The farthest value that has an inverse, going `outwards` (1 or -1) from the value at an end.
/// Under `zero` the curve jumps at that end, which is the inverse of the values that it jumps over.
template <class T>
T farthest_invertible(const extension<T>& side, const T& end, const T& outwards) {
  if (side.mode() == outside::zero) return same_sign(end, T(-outwards)) ? T(0) : end;
  const bool level = side.mode() == outside::linear && side.slope() == T(0);
  return side.is_line() && !level ? outwards * T(unbounded<T>()) : end;
}

template <class T>
[[noreturn]] RATSPLINE_COLD void refuse_value(std::span<const T> values, const T& value,
                                              std::size_t position) {
  const T low = lesser(values.front(), values.back());
  const T high = greater(values.front(), values.back());
  if (position == no_position)
    refuse_query(message("the value {} is outside the curve's range [{}, {}]", value, low, high));
  refuse_query(
      message("values[{}] = {} is outside the curve's range [{}, {}]", position, value, low, high));
}

/// The root at knot `first`, which is the first to reach the value, or in the interval before it.
template <template <class> class Segment, class T, std::size_t Knots>
T root_up_to(const curve_data<Segment, T, Knots>& curve, std::size_t first, const T& value) {
  if (curve.values()[first] == value) return knot_as_root(curve, curve.knots()[first], value);
  return derivative_at<0>(inverted<Segment>::of(curve, first - 1), value);
}

/// For a monotone curve. A level one counts as rising.
template <class Data, class T>
T inverse(const Data& curve, const T& value, std::size_t position = no_position) {
  if (is_nan(value)) return value;
  const std::span<const T> values = curve.values();
  const T sign = values.back() < values.front() ? -1 : 1;
  const bool before = sign * value < sign * values.front();
  if (before || sign * values.back() < sign * value) {
    const extension<T>& side = before ? curve.left() : curve.right();
    const T outwards = before ? T(-sign) : sign;
    const T limit = farthest_invertible(side, before ? values.front() : values.back(), outwards);
    if (outwards * limit < outwards * value) refuse_value(values, value, position);
    if (side.mode() == outside::constant || side.mode() == outside::zero) return side.knot();
    if constexpr (!has_segments<Data>) {
      if (side.mode() == outside::linear) return curve.root_beyond(before, value);
    }
    return side.inverse(value);
  }
  std::size_t first = 0;  // the first knot that has reached the value
  for (std::size_t count = values.size(); count > 1; count -= count / 2) {
    first = sign * values[first + (count / 2) - 1] < sign * value ? first + (count / 2) : first;
  }
  if constexpr (has_segments<Data>) {
    return root_up_to(curve, first, value);
  } else {
    return curve.root_up_to(first, value);
  }
}

/// The inverse as a curve of its own over the distinct values, which is what a batch needs.
template <template <class> class Segment, class T>
struct inverse_table {
  using segment = typename inverted<Segment>::template segment<T>;

  buffer<T> values;
  buffer<segment> segments;
  locator<> lookup;

  explicit inverse_table(const curve_data<Segment, T, on_heap>& curve) {
    const std::size_t count = curve.knots().size() - 1;
    const bool falls = curve.values().back() < curve.values().front();
    values.reserve(count + 1);
    segments.reserve(count + 1);
    values.push_back(falls ? curve.values().back() : curve.values().front());
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t i = falls ? count - 1 - k : k;
      if (curve.view().rise(i) == T(0)) continue;
      values.push_back(curve.values()[falls ? i : i + 1]);
      segments.push_back(inverted<Segment>::of(curve, i));
    }
    segments.push_back(segments.back());
    lookup = locator<>(std::span<const T>(values));
  }
};

/// Presents an `inverse_table` to `batch`. Knots and the outside go to the single inverse.
template <template <class> class Segment, class T>
struct inverse_view {
  using value_type = T;

  const curve_data<Segment, T, on_heap>& curve;
  const inverse_table<Segment, T>& table;
  extension<T> no_line{};

  std::span<const T> knots() const { return table.values; }
  std::span<const typename inverse_table<Segment, T>::segment> segments() const {
    return table.segments;
  }
  const locator<>& lookup() const { return table.lookup; }
  const extension<T>& left() const { return no_line; }
  const extension<T>& right() const { return no_line; }

  template <int Order>
  T at_any_x(const T& value, std::size_t position) const {
    return inverse(curve, value, position);
  }
};

/// `table()` gives the `inverse_table`. It is not asked for a small batch.
template <template <class> class Segment, class T, std::size_t Knots, class Table>
void evaluate_inverse(const curve_data<Segment, T, Knots>& curve, std::span<const T> values,
                      std::span<T> out, [[maybe_unused]] const Table& table) {
  check_ranges(values, out);
  const T& front = curve.values().front();
  const T& back = curve.values().back();
  if (values.data() == out.data()) {
    const T sign = back < front ? -1 : 1;
    const T left = farthest_invertible(curve.left(), front, T(-sign));
    const T right = farthest_invertible(curve.right(), back, sign);
    const T low = lesser(left, right);
    const T high = greater(left, right);
    if (const std::size_t bad = first_outside(values, low, high); bad < values.size())
      inverse(curve, values[bad], bad);
  }
  std::size_t done = 0;
  if constexpr (Knots == on_heap && vectorisable<T>) {
    if (values.size() >= 32 && front != back && is_finite(back - front)) {
      done = evaluate_vectors<0, inverted<Segment>::template segment>(
          inverse_view<Segment, T>{curve, table()}, values, out);
    }
  }
  for (; done < values.size(); ++done) out[done] = inverse(curve, values[done], done);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
