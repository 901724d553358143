// The axes of a grid.
#pragma once

#include <initializer_list>
#include <type_traits>
#include <utility>
#include <vector>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

/// Refers to a named column, and keeps a temporary one, so that it can be stored and used later.
template <class Column>
struct kept {
  using type = Column;
};

template <class Number>
struct kept<std::initializer_list<Number>> {
  using type = std::vector<Number>;
};

template <class... Columns>
struct axis_list {};

template <class First, class... Rest>
struct axis_list<First, Rest...> {
  static constexpr std::size_t count = 1 + sizeof...(Rest);

  /// The scalar of a grid on these axes whose values are given as `Number`.
  template <class Number>
  using scalar_with = common_scalar_t<Number, column_value_t<First>, column_value_t<Rest>...>;

  /// Some views can be read only when they are not const.
  struct owned {
    mutable typename kept<First>::type column;
  };
  struct borrowed {
    First column;
  };

  std::conditional_t<std::is_reference_v<First> || std::is_const_v<First>, borrowed, owned> first;
  axis_list<Rest...> rest;

  template <std::size_t Axis>
  auto& get() const {
    if constexpr (Axis == 0) {
      return first.column;
    } else {
      return rest.template get<Axis - 1>();
    }
  }
};

}  // namespace detail

/// One to four columns of knots, each strictly increasing or strictly decreasing. A braced list is
/// read as `double`. The result refers to any named column, which must outlive it.
template <column X = detail::mixed_list>
detail::axis_list<X> axes(X&& x) {
  return {{std::forward<X>(x)}, {}};
}

template <column X = detail::mixed_list, column Y = detail::mixed_list>
detail::axis_list<X, Y> axes(X&& x, Y&& y) {
  return {{std::forward<X>(x)}, ratspline::axes(std::forward<Y>(y))};
}

template <column X = detail::mixed_list, column Y = detail::mixed_list,
          column W = detail::mixed_list>
detail::axis_list<X, Y, W> axes(X&& x, Y&& y, W&& w) {
  return {{std::forward<X>(x)}, ratspline::axes(std::forward<Y>(y), std::forward<W>(w))};
}

template <column X = detail::mixed_list, column Y = detail::mixed_list,
          column W = detail::mixed_list, column V = detail::mixed_list>
detail::axis_list<X, Y, W, V> axes(X&& x, Y&& y, W&& w, V&& v) {
  return {{std::forward<X>(x)},
          ratspline::axes(std::forward<Y>(y), std::forward<W>(w), std::forward<V>(v))};
}

}  // namespace ratspline::inline RATSPLINE_ABI
