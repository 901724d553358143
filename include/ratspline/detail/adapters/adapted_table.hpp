// An adapter's table in the user's units: as it was given, and as its curve holds it.
#pragma once

#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>
#include <ratspline/contiguous.hpp>
#include <ratspline/detail/adapters/counting_axis.hpp>
#include <ratspline/detail/axis/axis.hpp>
#include <ratspline/detail/query/extension.hpp>
#include <ratspline/detail/table/rows.hpp>
#include <ratspline/detail/table/table.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
std::span<working_t<T>> as_working(std::vector<T>& column) {
  return viewed_as<working_t<T>>(std::span<T>(column));
}

/// Copies y, which must be `size` finite values. Periodic ends that differ by rounding are joined.
template <class T, class Y>
std::optional<problem> read_values(Y& y, std::size_t size, bool periodic, std::vector<T>& target) {
  if (auto found = check_length(size, y)) return found;
  target = copy_of<T>(y);
  const auto values = as_working(target);
  for (std::size_t i = 0; i < size; ++i) {
    if (!is_finite(values[i]))
      return problem(cause::not_finite, i, "y[{}] = {} is not finite", i, values[i]);
  }
  if (periodic && size > 1) join_ends(values, rounding_of<working_t<T>, column_value_t<Y>>());
  return {};
}

/// The columns in the order given, checked as any table is, except that an x may repeat.
template <class T>
struct given_table {
  std::vector<T> x;
  std::vector<T> y;
  options modes;
  bool reversed = false;

  template <class X, class Y>
  given_table(X& given_x, Y& given_y, const options& chosen)
      : x(static_cast<std::size_t>(std::ranges::size(given_x))), modes(chosen) {
    require(check(chosen));
    require(read_values(given_y, x.size(), chosen.left == outside::periodic, y));
    require(read_knots(given_x, as_working(x)));
    check_order();
  }

  std::vector<T> in_increasing_x(std::vector<T> column) const {
    if (reversed) reverse<T>(column);
    return column;
  }

 private:
  void check_order() {
    std::size_t other = 1;
    while (other < x.size() && x[other] == x[0]) ++other;
    reversed = other < x.size() && x[other] < x[0];
    std::vector<T> sorted = in_increasing_x(x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const auto found = knot_fault<working_t<T>>(as_working(sorted), reversed, i);
      if (found && found->cause() != cause::repeated_x) refuse(*found);
    }
  }
};

/// The curve that a method makes from an adapter's columns.
template <class Method, class T>
using wrapped_curve_t = std::remove_cvref_t<decltype(std::declval<const Method&>()(
    std::declval<const std::vector<T>&>(), std::declval<const std::vector<T>&>(),
    std::declval<const options&>()))>;

/// The mode for a wrapped curve. The adapter applies the others itself, in the user's units.
constexpr outside wrapped_mode(outside mode) {
  return mode == outside::linear || mode == outside::periodic ? mode : outside::constant;
}

/// What a curve reports of its knots, in increasing x. A jump has two rows.
template <class T>
struct knot_rows {
  std::vector<T> x;
  std::vector<T> y;
  std::vector<T> slopes;
};

/// The base of each adapter's data, with the members of `curve_data` that the calculus reads. Its
/// `knots()` bound the stretches that the adapter treats alone, and may be fewer than its rows.
template <class T>
class adapted_table {
 public:
  using value_type = T;

  const knot_rows<T>& rows() const { return rows_; }
  std::span<const T> values() const { return rows_.y; }
  std::span<const T> knots() const { return axis_.knots(); }
  const locator<>& lookup() const { return axis_.lookup(); }
  const extension<T>& left() const { return left_; }
  const extension<T>& right() const { return right_; }
  const options& modes() const { return axis_.modes(); }
  std::size_t given_size() const { return given_size_; }
  bool reversed() const { return reversed_; }

  T apply_modes(const T& x, std::size_t position) const { return axis_.apply_modes(x, position); }
  [[noreturn]] void refuse(T x, std::size_t position) const { axis_.refuse(x, position); }

  RATSPLINE_INLINE std::size_t knots_up_to(const T& x) const { return axis_.knots_up_to(x); }
  void knots_up_to(std::span<const T> x, std::size_t* counts) const {
    axis_.knots_up_to(x, counts);
  }

 protected:
  template <class S>
  void set_knots(const std::vector<T>& knots, const given_table<S>& table) {
    axis_.assign(knots, table.modes);
    given_size_ = table.x.size();
    reversed_ = table.reversed;
  }

  void set_rows(knot_rows<T> rows) {
    rows_ = std::move(rows);
    left_ = {modes().left, rows_.x.front(), rows_.y.front(), rows_.slopes.front()};
    right_ = {modes().right, rows_.x.back(), rows_.y.back(), rows_.slopes.back()};
  }

 private:
  counting_axis<T> axis_;
  knot_rows<T> rows_;
  extension<T> left_;
  extension<T> right_;
  std::size_t given_size_ = 0;
  bool reversed_ = false;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
