// Queries of a grid in a richer type than its scalar: with derivatives, or with more digits.
#pragma once

#include <type_traits>
#include <ratspline/detail/calculus/rich_queries.hpp>
#include <ratspline/detail/grid/grid_data.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The first of several queries that is not a built-in number.
template <class First, class... Rest>
struct richest {
  using type = evaluated_t<First>;
};

template <class First, class Second, class... Rest>
struct richest<First, Second, Rest...> : richest<richer_t<First, Second>, Rest...> {};

template <class T, class Query>
coordinate<Query> rich_coordinate(const grid_axis<T>& along, const Query& x) {
  const auto plain = static_cast<T>(x.plain());
  const coordinate<T> found = along.locate(plain, no_position);
  if (found.beyond && found.beyond != outside::linear)
    return {found.half, Query(found.fraction), found.beyond};
  const Query further = (x - Query(plain)) * Query(along.halves()[found.half].per_width);
  return {found.half, Query(found.fraction) + further, found.beyond};
}

template <class T, std::size_t N, class Query>
Query rich_value(const grid_data<T, N>& grid, const std::array<Query, N>& point) {
  return grid.at(
      array_of<N>([&](std::size_t a) { return rich_coordinate(grid.axes[a], point[a]); }));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
