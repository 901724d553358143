// An adapter's data under the outside modes, which every adapter applies alike.
#pragma once

#include <ratspline/detail/adapters/adapted_table.hpp>
#include <ratspline/detail/calculus/inverse.hpp>
#include <ratspline/detail/query/by_order.hpp>
#include <ratspline/detail/query/evaluate.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// `Adapter` is an `adapted_table` that answers within the table and on `linear` sides. This adds
/// the other modes.
template <class Adapter, class T = typename Adapter::value_type>
struct adapted_data : Adapter {
  using Adapter::Adapter;

  template <int Order>
  T at_any_x(T x, std::size_t position) const {
    x = this->apply_modes(x, position);
    if (is_nan(x)) return x;
    if (const extension<T>* side = level_side(x)) return side->template at<Order>(x);
    return this->template at<Order>(x);
  }

  template <int Order>
  void evaluate(std::span<const T> queries, std::span<T> out) const {
    check_ranges(queries, out);
    if (queries.empty()) return;
    if (this->knots().empty()) this->refuse(queries[0], 0);
    const T& first = this->left().knot();
    const T& last = this->right().knot();
    std::array<T, relay_size<T>> copy;
    const bool in_place = queries.data() == out.data();
    if (in_place) check_domain(*this, queries);  // before any query is overwritten
    for (std::size_t done = 0; done < queries.size(); done += copy.size()) {
      std::span<const T> x = queries.subspan(done, lesser(copy.size(), queries.size() - done));
      const std::span<T> kept(copy.data(), x.size());
      if (this->left().repeats()) {
        wrap_all(x, kept, first, last);
        x = kept;
      } else if (in_place) {
        read_column(x, kept, false);
        x = kept;
      }
      this->template at_each<Order>(x, out.subspan(done, x.size()));
      for (std::size_t i = first_outside(x, first, last); i < x.size(); ++i) {
        if (is_number(x[i]) && level_side(x[i])) out[done + i] = at_any_x<Order>(x[i], done + i);
      }
    }
  }

  /// Refuses a table that turns, or a wrapped curve that turns between its knots.
  void require_monotone() const {
    if (this->knots().empty()) this->refuse(0, no_position);
    const knot_rows<T>& rows = this->rows();
    T direction = 0;
    for (std::size_t i = 0; i + 1 < rows.y.size(); ++i) {
      const T rise = rows.y[i + 1] - rows.y[i];
      if (same_sign(direction, -rise))
        refuse_turn(this->reversed() ? rows.y.size() - 1 - i : i, rows.x[i]);
      if (!(rise == T(0))) direction = rise;
    }
    this->require_wrapped_monotone();
  }

  /// The root at row `first`, which is the first to reach the value, or in the interval before it.
  T root_up_to(std::size_t first, const T& value) const {
    const knot_rows<T>& rows = this->rows();
    if (rows.y[first] == value) return knot_as_root(*this, rows.x[first], value);
    if (rows.x[first - 1] == rows.x[first]) return rows.x[first];  // the curve jumps over it
    const T x = this->root_on(first - 1, value);
    return mend_rounding(x, clamped(x, rows.x[first - 1], rows.x[first]));
  }

 private:
  /// The side that x lies beyond, unless that is `linear`.
  const extension<T>* level_side(const T& x) const {
    const extension<T>* side = nullptr;
    if (x < this->left().knot()) side = &this->left();
    if (this->right().knot() < x) side = &this->right();
    return side && side->mode() != outside::linear ? side : nullptr;
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
