// Where a fit puts its knots.
#pragma once

#include <cmath>
#include <cstdint>
#include <ratspline/detail/fit/envelope.hpp>
#include <ratspline/detail/fit/grading.hpp>
#include <ratspline/detail/fit/sample.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Collects knots in increasing order, from the least x of any row to the greatest. Each is rounded
/// to T, so that the curve has the very knots that it was solved on.
template <class T, class R = wide_t<T>>
class knot_list {
 public:
  explicit knot_list(const sample<R>& points)
      : points_(points), axis_(points), knots_(1, points.first) {}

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
    const R length = points_.length(from, to) / lesser(axis_.stretch(from, to), R(1));
    // The factor is not round, so that no evenly spaced table is within rounding of a step.
    const R wanted = lesser(length, R(1)) * R(31.4159);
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
  grading<R> axis_;
  buffer<R> knots_;
};

/// The index of the k-th of `parts + 1` sites that are evenly spread by rank. Counting from the
/// nearer end makes the choice the same for mirrored data, if `parts` is odd.
constexpr std::size_t site_at_rank(std::size_t k, std::size_t parts, std::size_t sites) {
  const std::size_t nearer = lesser(k, parts - k);
  const std::size_t rank =
      (nearer * ((sites - 1) / parts)) + (nearer * ((sites - 1) % parts) / parts);
  return nearer == k ? rank : sites - 1 - rank;
}

/// For least squares: a knot at each site, or at quantiles of a long table. There are more than the
/// data can support, since it is the penalty that sets the smoothness.
template <class T, class R>
buffer<R> quantile_knots(const sample<R>& points) {
  const std::size_t sites = points.sites.size();
  const auto plenty = static_cast<std::size_t>(40 + (2 * std::sqrt(as_double(sites))));
  const std::size_t parts = lesser(sites - 1, lesser<std::size_t>(plenty, 1000) | 1U);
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

/// Fewer knots solve sooner, so a fit to a tolerance tries these in turn.
enum class knot_supply : std::uint8_t { few, more, enough };

/// With `enough` of these knots, some spline of the shape is within the tolerance of the sites.
///
/// Three intervals let a spline go one way between two values, with s' and s'' zero at both. That
/// is enough for a trend and for bounds. A bend needs more. The envelope at the least tolerance is
/// a polygon of the shape, and the spline with control points on it has the shape too. It cuts a
/// corner by at most a third of the change in slope times the distance to the next knot. So the
/// knots close in on each corner until that is less than the tolerance has to spare.
template <class T, class R>
buffer<R> knots_for_tolerance(const sample<R>& points, const buffer<site<R>>& sites, R tolerance,
                              knot_supply supply) {
  knot_list<T> knots(points);
  if (points.shape.straight) return knots.finish();
  buffer<R> nearest(sites.size(), largest<R>());
  if (points.shape.bend != 0 && supply != knot_supply::few) {
    const R least = least_tolerance(sites, points.shape);
    const envelope<R> polygon(sites, points.shape, points.shape.bend, least);
    const auto& corners = polygon.vertices();
    const auto slope = [&](std::size_t k) {
      return (corners[k + 1].y - corners[k].y) / points.length(corners[k].x, corners[k + 1].x);
    };
    for (std::size_t i = 0, k = 1; k + 1 < corners.size(); ++i) {
      if (sites[i].x != corners[k].x) continue;
      nearest[i] =
          ratio_or(2 * (tolerance - least), magnitude(slope(k) - slope(k - 1)), nearest[i]);
      ++k;
    }
  }
  const std::size_t least_parts = supply == knot_supply::few && sites.size() > 1000 ? 1 : 3;
  const R finest = supply == knot_supply::enough ? epsilon<R>() : R(0.1);
  const auto quartered = [](int times) {
    using std::ldexp;
    return R(ldexp(R(1), -2 * times));
  };
  for (std::size_t i = 0; i + 1 < sites.size(); ++i) {
    const R from = sites[i].x;
    const R to = sites[i + 1].x;
    const std::size_t parts = knots.parts(from, to, least_parts);
    const R part = (to - from) / static_cast<R>(parts);
    const auto quarterings = [&](std::size_t at) {
      int count = 0;
      while (quartered(count) * points.length(0, part) > nearest[at] && quartered(count) > finest)
        ++count;
      return count;
    };
    knots.add(from);
    for (int k = quarterings(i); k > 0; --k) knots.add(from + (quartered(k) * part));
    knots.divide(from, to, parts);
    for (int k = 1, last = quarterings(i + 1); k <= last; ++k)
      knots.add(to - (quartered(k) * part));
  }
  knots.add(sites.back().x);
  return knots.finish();
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
