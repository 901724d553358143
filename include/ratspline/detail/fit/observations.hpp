// The rows of a fit: read, checked and sorted.
#pragma once

#include <iterator>
#include <ratspline/detail/axis/reading.hpp>
#include <ratspline/detail/math/merge_sort.hpp>
#include <ratspline/detail/support/buffer.hpp>
#include <ratspline/detail/table/table.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
struct observation {
  T x;
  T y;
  wide_t<T> weight;
  std::size_t index;  ///< in the order given
};

/// In place of a column of weights.
struct equal_weights {};

template <class T>
std::optional<problem> check(const observation<T>& row) {
  const std::size_t i = row.index;
  if (!is_finite(row.x)) return problem(cause::not_finite, i, "x[{}] = {} is not finite", i, row.x);
  if (!is_finite(row.y)) return problem(cause::not_finite, i, "y[{}] = {} is not finite", i, row.y);
  if (!is_finite(row.weight))
    return problem(cause::not_finite, i, "weights[{}] = {} is not finite", i, row.weight);
  if (row.weight >= 0) return {};
  return problem(cause::bad_parameter, i, "weights[{}] = {} is negative", i, row.weight);
}

/// The rows in increasing x.
template <class T, class X, class Y, class Weights>
std::optional<problem> read_observations(X& x, Y& y, Weights& weights,
                                         buffer<observation<T>>& rows) {
  const auto size = static_cast<std::size_t>(std::ranges::size(x));
  if (auto found = check_length(size, y)) return found;
  buffer<T> xs(size);
  buffer<T> ys(size);
  if (auto found = read_knots<T>(x, xs)) return found;
  read_column<T>(y, ys, false);
  rows.resize(size);
  for (std::size_t i = 0; i < size; ++i) rows[i] = {xs[i], ys[i], 1, i};
  if constexpr (column<Weights>) {
    if (const auto count = static_cast<std::size_t>(std::ranges::size(weights)); count != size) {
      return problem(cause::unequal_lengths, lesser(size, count),
                     "there are {} points, but {} weights", size, count);
    }
    auto weight = std::ranges::begin(weights);
    for (std::size_t i = 0; i < size; ++i, ++weight)
      rows[i].weight = static_cast<wide_t<T>>(*weight);
  }
  for (const observation<T>& row : rows) {
    if (auto found = check(row)) return found;
  }
  // Ties in x are broken too, so that sums have the same rounding for any order of the rows.
  merge_sort(rows, [](const observation<T>& a, const observation<T>& b) {
    if (a.x != b.x) return a.x < b.x;
    return a.y != b.y ? a.y < b.y : a.weight < b.weight;
  });
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
