// The rows of a fit: read, checked and sorted.
#pragma once

#include <iterator>
#include <utility>
#include <ratspline/detail/axis/reading.hpp>
#include <ratspline/detail/support/buffer.hpp>
#include <ratspline/detail/table/table.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
struct observation {
  T x;
  T y;
  wide_t<T> weight;
  std::size_t index;  ///< in the order given

  /// Ties in x are broken too, so that sums have the same rounding for any order of the rows.
  constexpr bool operator<(const observation& other) const {
    if (x != other.x) return x < other.x;
    return y != other.y ? y < other.y : weight < other.weight;
  }
};

/// In place of a column of weights.
struct equal_weights {};

/// A merge sort, since <algorithm> is slow to compile.
template <class Item>
void sort_items(buffer<Item>& items) {
  const std::size_t size = items.size();
  std::size_t ordered = 1;
  while (ordered < size && !(items[ordered] < items[ordered - 1])) ++ordered;
  if (ordered >= size) return;
  buffer<Item> merged(size);
  for (std::size_t run = 1; run < size; run *= 2) {
    for (std::size_t start = 0; start < size; start += 2 * run) {
      const std::size_t middle = lesser(start + run, size);
      const std::size_t end = lesser(middle + run, size);
      std::size_t left = start;
      std::size_t right = middle;
      for (std::size_t k = start; k < end; ++k) {
        const bool from_right = left == middle || (right < end && items[right] < items[left]);
        merged[k] = items[from_right ? right++ : left++];
      }
    }
    items.swap(merged);
  }
}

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
  sort_items(rows);
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
