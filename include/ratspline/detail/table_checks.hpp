// What makes a table unusable.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

constexpr std::optional<problem> check_lengths(std::size_t x_size, std::size_t y_size,
                                               std::size_t room) {
  if (x_size != y_size) {
    return problem(cause::unequal_lengths, lesser(x_size, y_size),
                   "x and y must have the same length, but x has {} values and y has {}", x_size,
                   y_size);
  }
  if (x_size < 2) {
    return problem(cause::too_few_points, x_size,
                   "a curve needs at least two points, but the table has {}", x_size);
  }
  if (x_size > room) {
    return problem(cause::too_many_points, room,
                   "a table can have at most {} points, but this one has {}", room, x_size);
  }
  return {};
}

/// The first fault in the order given. Slow, so it runs only when there is one.
template <class T>
RATSPLINE_COLD constexpr problem diagnose(const table_view<T>& table) {
  const auto x = [&](std::size_t i) { return table.x(table.given_index(i)); };
  const auto y = [&](std::size_t i) { return table.y(table.given_index(i)); };
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (!is_finite(x(i))) return {cause::not_finite, i, "x[{}] = {} is not finite", i, x(i)};
    if (!is_finite(y(i))) return {cause::not_finite, i, "y[{}] = {} is not finite", i, y(i)};
    if (i == 0) continue;
    const std::size_t before = i - 1;
    if (x(i) == x(before)) {
      return {cause::repeated_x, i, "x is repeated: x[{}] = {} equals x[{}]", i, x(i), before};
    }
    if ((x(i) < x(before)) != table.reversed()) {
      const char* pattern =
          table.reversed() ? "x is unordered: it decreases, but then x[{}] = {} follows x[{}] = {}"
                           : "x is unordered: it increases, but then x[{}] = {} follows x[{}] = {}";
      return {cause::unordered_x, i, pattern, i, x(i), before, x(before)};
    }
    if (!is_finite(T(x(i) - x(0)))) {
      return {cause::overflow,
              i,
              "the difference of x[{}] = {} and x[0] = {} overflows; rescale x",
              i,
              x(i),
              x(0)};
    }
    const T rise = y(i) - y(before);
    if (!is_finite(rise)) {
      return {cause::overflow,
              i,
              "the difference of y[{}] = {} and y[{}] = {} overflows; rescale y",
              i,
              y(i),
              before,
              y(before)};
    }
    if (const T run = x(i) - x(before); !is_finite(T(rise / run))) {
      return {cause::overflow,
              i,
              "the slope from point {} to point {} overflows: y changes by {} while x changes by "
              "{}; rescale x or y",
              before,
              i,
              rise,
              run};
    }
  }
  return {cause::overflow, 0, "the table's differences overflow; rescale x or y"};
}

/// Checks that the view keeps the promises of its type.
template <class T>
constexpr std::optional<problem> check_points(const table_view<T>& table) {
  const std::size_t last = table.intervals();
  const auto sound = [table]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
    return all(V(0) < table.template width<V>(i)) && all(is_finite(table.template chord<V>(i)));
  };
  if (!is_finite(table.x(last) - table.x(0)) || sweep<T>(0, last, sound) < last)
    return diagnose(table);
  if (!table.periodic() || table.y(0) == table.y(last)) return {};
  return problem(cause::not_periodic, last,
                 "a periodic table must end on its first value, but y[0] = {} and y[{}] = {}",
                 table.y(table.given_index(0)), last, table.y(table.given_index(last)));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
