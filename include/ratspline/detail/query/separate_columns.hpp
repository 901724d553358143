// Columns whose curves wrap others, and so have no segments to share.
#pragma once

#include <vector>
#include <ratspline/detail/query/by_order.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <int Order, class Curve, class X, class T>
void separate_row(const std::vector<Curve>& all, const X& x, std::span<T> out) {
  for (std::size_t c = 0; c < all.size(); ++c) out[c] = query_at<Order>(all[c], x);
}

/// One whole batch for each column, so that an error gives the query's own position.
template <class Curve, class X, class T>
void separate_rows(const std::vector<Curve>& all, std::span<const X> queries, std::span<T> out) {
  std::vector<T> values(queries.size());
  for (std::size_t c = 0; c < all.size(); ++c) {
    all[c].evaluate(queries, values);
    for (std::size_t i = 0; i < values.size(); ++i) out[(i * all.size()) + c] = values[i];
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
