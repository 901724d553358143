// Copies a grid's values from the user's z, and checks them.
#pragma once

#include <ratspline/detail/grid_build/node_problems.hpp>
#include <ratspline/detail/grid_build/node_rows.hpp>
#include <ratspline/detail/grid_build/value_sources.hpp>
#include <ratspline/detail/limits/headroom.hpp>
#include <ratspline/detail/table/seam_values.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T, std::size_t N>
class node_values {
  using indices = std::array<std::size_t, N>;

 public:
  node_values(const grid_data<T, N>& grid, const node_rows<T, N>& rows)
      : grid_(grid),
        rows_(rows),
        sizes_(array_of<N>([&](std::size_t a) { return grid.axes[a].size(); })) {}

  /// Reads z once, front to back. Its lengths must have been checked.
  template <class Z>
  void read(Z& z) const {
    if constexpr (indexed_values<Z, N>) {
      for_each_row([&](indices at) {
        read_row(at, [&] {
          const auto value = value_by_index(z, at, std::make_index_sequence<N>{});
          ++at.back();
          return static_cast<T>(value);
        });
      });
    } else if constexpr (column<Z>) {
      auto item = std::ranges::begin(z);
      for_each_row([&](const indices& at) { read_row(at, [&] { return take(item); }); });
    } else {
      for_each_nested<0, N>(z, {}, [&](auto depth, const indices& at, auto& part) {
        if constexpr (depth() == N - 1) {
          auto item = std::ranges::begin(part);  // NOLINT(readability-qualified-auto)
          read_row(at, [&] { return take(item); });
        }
        return std::optional<problem>();
      });
    }
  }

  /// Finds the values' range, and refuses the first, in the order given, that is outside `bounds`
  /// or is not a usable number.
  std::optional<problem> check(const value_range<T>& bounds) {
    const T most = largest<T>() / 1024;
    const value_range<T> usable{greater(bounds.low, T(-most)), lesser(bounds.high, most)};
    bool sound = true;
    range_ = {*rows_.node({}), *rows_.node({})};
    for_each_row([&](const indices& at) {
      value_range<T> range = range_;
      for (const T& value : std::span<const T>(rows_.node(at), sizes_.back())) {
        sound = sound && is_number(value);
        range = {lesser(range.low, value), greater(range.high, value)};
      }
      range_ = range;
    });
    if (sound && usable.low <= range_.low && range_.high <= usable.high) return {};
    std::optional<problem> found;
    rows_.for_each_node(sizes_, [&](const indices& given) {
      found = fault_at(as_given(grid_, given), bounds);
      return !found;
    });
    return found;
  }

  const value_range<T>& range() const { return range_; }

  /// Gives each line of a periodic axis equal ends, if only rounding parts them. The whole table
  /// sets the scale, since a line along a zero of the function holds nothing but rounding.
  std::optional<problem> join_seams(const T& rounding) const {
    std::optional<problem> found;
    for (std::size_t a = 0; a < N && !found; ++a) {
      if (!rows_.periodic(a)) continue;
      indices counts = sizes_;
      counts[a] = 1;
      rows_.for_each_node(counts, [&](indices at) {
        T& first = *rows_.node(at);
        at[a] = sizes_[a] - 1;
        T& last = *rows_.node(at);
        std::array<T, 4> line{first, range_.low, range_.high, last};
        join_ends<T>(line, rounding);
        if (line.front() == line.back()) {
          first = last = line.front();
          return true;
        }
        found = node_problem<" = {} must equal {}, at the other end of this periodic axis">(
                    cause::not_periodic, grid_, at, last, first)
                    .within(on_axis, a);
        return false;
      });
    }
    return found;
  }

 private:
  template <class Iterator>
  static T take(Iterator& item) {
    const T value = static_cast<T>(*item);
    ++item;
    return value;
  }

  template <class Visit>
  void for_each_row(const Visit& visit) const {
    indices counts = sizes_;
    counts.back() = 1;
    rows_.for_each_node(counts, [&](const indices& at) {
      visit(at);
      return true;
    });
  }

  /// `given` is the row's place in the order given, and `next()` gives its values in that order.
  template <class Next>
  void read_row(const indices& given, const Next& next) const {
    indices at = as_given(grid_, given);
    at.back() = 0;
    const std::span<T> row(rows_.node(at), sizes_.back());
    for (T& value : row) value = next();
    if (grid_.axes.back().line().reversed()) reverse(row);
  }

  std::optional<problem> fault_at(const indices& at, const value_range<T>& bounds) const {
    const T& value = *rows_.node(at);
    if (is_nan(value) || !is_finite(value))
      return node_problem<" = {} is not finite">(cause::not_finite, grid_, at, value);
    if (value < bounds.low)
      return node_problem<" = {} is below the bound {}">(cause::wrong_shape, grid_, at, value,
                                                         bounds.low);
    if (bounds.high < value)
      return node_problem<" = {} is above the bound {}">(cause::wrong_shape, grid_, at, value,
                                                         bounds.high);
    if (has_headroom(value)) return {};
    return node_problem<" = {} is too near overflow; rescale z">(cause::overflow, grid_, at, value);
  }

  const grid_data<T, N>& grid_;
  const node_rows<T, N>& rows_;
  indices sizes_;
  value_range<T> range_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
