// The intervals around a knot.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A knot and the two intervals on each side of it. One that is missing repeats its neighbour,
/// and in a periodic table they wrap around.
struct knot_sides {
  std::size_t knot;
  std::size_t far_left;
  std::size_t left;
  std::size_t right;
  std::size_t far_right;
  bool has_far_left = true;
  bool has_far_right = true;
  bool is_end = false;
};

template <class T>
constexpr knot_sides sides_of(const table_view<T>& table, std::size_t i) {
  const std::size_t count = table.intervals();
  if (i >= 2 && i + 2 <= count) return {i, i - 2, i - 1, i, i + 1};
  if (table.periodic()) {
    return {i, (i + (2 * count) - 2) % count, (i + count - 1) % count, i % count, (i + 1) % count};
  }
  const auto at = [&](std::size_t two_past) {
    return clamped<std::size_t>(two_past, 2, count + 1) - 2;
  };
  return {i, at(i), at(i + 1), at(i + 2), at(i + 3), i >= 2, i + 2 <= count, i == 0 || i == count};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
