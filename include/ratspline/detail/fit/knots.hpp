// Where a fit puts its knots.
#pragma once

#include <cmath>
#include <ratspline/detail/fit/sample.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Collects knots in increasing order, from the least x of any row to the greatest. Each is rounded
/// to T, so that the curve has the very knots that it was solved on.
template <class T, class R = wide_t<T>>
class knot_list {
 public:
  explicit knot_list(const sample<R>& points) : points_(points), knots_(1, points.first) {}

  /// A knot is left out if the powers of its interval's width would underflow.
  void add(R x) {
    constexpr R narrowest = R(1e-30);
    const R knot = static_cast<T>(x);
    if (points_.length(knots_.back(), knot) > narrowest &&
        points_.length(knot, points_.last) > narrowest)
      knots_.push_back(knot);
  }

  /// How many intervals [from, to] should have. A wide gap gets more than `least`, so that the
  /// curve has room to keep its shape across it.
  std::size_t parts(R from, R to, std::size_t least) const {
    // The factor is not round, so that no evenly spaced table is within rounding of a step.
    const R wanted = lesser(points_.length(from, to), R(1)) * R(31.4159);
    return greater(least, 1 + static_cast<std::size_t>(wanted));
  }

  /// Adds the knots that cut [from, to] into `count` equal parts.
  void divide(R from, R to, std::size_t count) {
    for (std::size_t k = 1; k < count; ++k)
      add(towards(from, to, static_cast<R>(k) / static_cast<R>(count)));
  }

  buffer<R> finish() {
    knots_.push_back(points_.last);
    return std::move(knots_);
  }

 private:
  const sample<R>& points_;
  buffer<R> knots_;
};

/// The index of the k-th of `parts + 1` sites that are evenly spread by rank. Counting from the
/// nearer end makes the choice the same for mirrored data.
constexpr std::size_t site_at_rank(std::size_t k, std::size_t parts, std::size_t sites) {
  const std::size_t nearer = lesser(k, parts - k);
  const std::size_t rank = (nearer * ((sites - 1) / parts)) + (nearer * ((sites - 1) % parts) / parts);
  return nearer == k ? rank : sites - 1 - rank;
}

/// For least squares: a knot at each site, or at quantiles of a long table. There are more than the
/// data can support, since it is the penalty that sets the smoothness.
template <class T, class R>
buffer<R> quantile_knots(const sample<R>& points) {
  const std::size_t sites = points.sites.size();
  const auto plenty = static_cast<std::size_t>(40 + (2 * std::sqrt(as_double(sites))));
  const std::size_t parts = lesser(sites - 1, lesser<std::size_t>(plenty, 1000));
  knot_list<T> knots(points);
  R before = points.first;
  for (std::size_t k = 0; k <= parts && !points.shape.straight; ++k) {
    const R x = points.sites[site_at_rank(k, parts, sites)].x;
    knots.divide(before, x, knots.parts(before, x, 1));
    knots.add(x);
    before = x;
  }
  return knots.finish();
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
