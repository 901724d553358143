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

/// One past the first interval at whose start, or within which, the curve turns. If it never does,
/// that is the number of knots. It is never zero.
template <class Data, class T = typename Data::value_type>
constexpr std::size_t monotone_extent(const Data& curve) {
  T direction = 0;
  for (std::size_t i = 0; i + 1 < curve.knots().size(); ++i) {
    const T rise = curve.view().rise(i);
    if (same_sign(direction, -rise) || (!curve.monotone_pieces() && !turns_in(curve, i).empty()))
      return i + 1;
    if (!(rise == T(0))) direction = rise;
  }
  return curve.knots().size();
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
  const std::size_t index = curve.view().given_index(i);
  refuse({cause::wrong_shape, index,
          "the curve has no inverse: it turns at point {}, where x = {}; use solve", index,
          curve.knots()[i]});
}

/// Whether a value beyond this end of the curve has an answer.
template <class T>
bool inverts_beyond(const extension<T>& side) {
  return side.is_line() && (side.mode() != outside::linear || !(side.slope() == T(0)));
}

/// For a monotone curve. A level one counts as rising.
template <template <class> class Segment, class T, std::size_t Knots>
T inverse(const curve_data<Segment, T, Knots>& curve, const T& value,
          std::size_t position = no_position) {
  if (is_nan(value)) return value;
  const std::span<const T> values = curve.values();
  const T sign = values.back() < values.front() ? -1 : 1;
  const bool before = sign * value < sign * values.front();
  if (before || sign * values.back() < sign * value) {
    const extension<T>& side = before ? curve.left() : curve.right();
    if (!inverts_beyond(side)) {
      const T low = lesser(values.front(), values.back());
      const T high = greater(values.front(), values.back());
      if (position == no_position)
        refuse_query(
            message("the value {} is outside the curve's range [{}, {}]", value, low, high));
      refuse_query(message("values[{}] = {} is outside the curve's range [{}, {}]", position, value,
                           low, high));
    }
    return side.mode() == outside::constant ? side.knot() : side.inverse(value);
  }
  std::size_t first = 0;  // the first knot that has reached the value
  for (std::size_t count = values.size(); count > 1; count -= count / 2) {
    first = sign * values[first + (count / 2) - 1] < sign * value ? first + (count / 2) : first;
  }
  if (values[first] == value) return knot_as_root(curve, first, value);
  return derivative_at<0>(inverted<Segment>::of(curve, first - 1), value);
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
    const bool falls = back < front;
    const T low = inverts_beyond(falls ? curve.right() : curve.left()) ? -unbounded<T>()
                                                                       : lesser(front, back);
    const T high = inverts_beyond(falls ? curve.left() : curve.right()) ? unbounded<T>()
                                                                        : greater(front, back);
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
