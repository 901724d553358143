// Where a table bends, runs straight and turns.
#pragma once

#include <cstdint>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/buffer.hpp>
#include <ratspline/detail/table/bends.hpp>
#include <ratspline/detail/table/knot_sides.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The data's bend at each knot, and the straight runs that follow from it.
template <class T>
class bend_pattern {
 public:
  explicit bend_pattern(const table_view<T>& table) : table_(table), bends_(table.size()) {
    for (std::size_t i = 0; i < table.size(); ++i)
      bends_[i] = static_cast<std::int8_t>(bend_at(table, sides_of(table, i)));
  }

  std::int8_t operator[](std::size_t i) const { return bends_[i]; }

  bool in_straight_run(std::size_t interval) const {
    return runs_through(interval) || runs_through(interval + 1);
  }

  bool turns_at(const knot_sides& sides) const {
    return !same_sign(table_.rise(sides.left), table_.rise(sides.right));
  }

 private:
  /// Three points in line between opposite bends are an inflection at a knot, not a run.
  bool runs_through(std::size_t i) const {
    if (bends_[i] != 0) return false;
    const knot_sides sides = sides_of(table_, i);
    return bends_[sides.left] * bends_[sides.right + 1] >= 0 || turns_at(sides);
  }

  table_view<T> table_;
  buffer<std::int8_t> bends_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
