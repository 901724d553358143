// The checked table: where the user's columns enter the library.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>
#include <iterator>
#include <optional>
#include <span>
#include <utility>
#include <ratspline/detail/buffer.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/knot_conversion.hpp>
#include <ratspline/detail/locator.hpp>
#include <ratspline/detail/seam_values.hpp>
#include <ratspline/detail/table_checks.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
constexpr void reverse(std::span<T> items) {
  for (std::size_t i = 0; i < items.size() / 2; ++i)
    std::swap(items[i], items[items.size() - 1 - i]);
}

/// Copies a column, converting it and reversing it if asked. Reads it once, front to back.
template <class T, class Column>
constexpr void read_column(Column& source, std::span<T> target, bool reversed) {
  auto item = std::ranges::begin(source);
  std::size_t done = 0;
  if constexpr (std::contiguous_iterator<decltype(item)> &&
                std::same_as<column_value_t<Column>, T> && vectorisable<T>) {
    if (!target.empty() && !std::is_constant_evaluated()) {
      std::memmove(target.data(), std::to_address(item), target.size_bytes());
      done = target.size();
    }
  }
  for (; done < target.size(); ++done, ++item) target[done] = static_cast<T>(*item);
  if (reversed) reverse(target);
}

/// As `read_column`, but notices when the conversion to T changes the spacing of x.
template <class T, class Column>
constexpr std::optional<problem> read_knots(Column& source, std::span<T> target) {
  using given_type = column_value_t<Column>;
  if constexpr (std::same_as<working_t<given_type>, T>) {
    read_column(source, target, false);
  } else {
    auto item = std::ranges::begin(source);
    converted_knot<given_type, T> before;
    for (std::size_t i = 0; i < target.size(); ++i, ++item) {
      const given_type given = *item;
      const converted_knot<given_type, T> knot{given, static_cast<T>(given)};
      if (i > 0 && !far_apart(before.held, knot.held)) {
        if (auto found = check_conversion(before, knot, i)) return found;
      }
      target[i] = knot.held;
      before = knot;
    }
  }
  return {};
}

/// A checked copy of two columns, in increasing x.
template <scalar T, std::size_t Knots = on_heap>
class table {
 public:
  template <column X, column Y>
  constexpr std::optional<problem> assign(X& x, Y& y, bool periodic = false) {
    periodic_ = periodic;
    const auto size = static_cast<std::size_t>(std::ranges::size(x));
    if (auto found = check_lengths(size, static_cast<std::size_t>(std::ranges::size(y)),
                                   lesser(Knots, most_knots))) {
      return found;
    }
    x_.resize(size);
    y_.resize(size);
    if (auto found = read_knots<T>(x, x_)) return found;
    reversed_ = x_[1] < x_[0];
    if (reversed_) reverse<T>(x_);
    read_column<T>(y, y_, reversed_);
    close_seam<Y>();
    return check_points(view());
  }

  /// Gives a periodic table equal ends, if only the rounding of the column Y parts them.
  template <column Y>
  constexpr void close_seam() {
    if (periodic_) join_ends<T>(y_, rounding_of<T, column_value_t<Y>>());
  }

  /// Exchanges y with other values in increasing x, which the caller then checks.
  constexpr void swap_values(std::span<T> other) {
    for (std::size_t i = 0; i < other.size(); ++i) std::swap(y_[i], other[i]);
  }

  constexpr std::span<const T> x() const { return x_; }
  constexpr std::span<const T> y() const { return y_; }
  constexpr table_view<T> view() const { return {x_, y_, reversed_, periodic_}; }

 private:
  storage<T, Knots> x_;
  storage<T, Knots> y_;
  bool reversed_ = false;
  bool periodic_ = false;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
