// Whether any function of the shape comes within a tolerance of every point, whatever its knots.
//
// Of the functions of the shape that pass at or below each y + tolerance, one is the greatest. The
// tolerance can be met if and only if that one passes at or above each y - tolerance.
#pragma once

#include <ratspline/detail/fit/sample.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// How far a tolerance falls short, and the rows that show it. They need not be distinct.
template <class R>
struct conflict {
  R miss = -unbounded<R>();
  std::array<std::size_t, 3> rows{};
};

/// That greatest function, as a polygon. With `side` = -1 it is the same for -y, and so is the
/// least function above the points, which suits a concave shape.
template <class R>
class envelope {
 public:
  struct vertex {
    R x;
    R y;
    std::size_t row;  ///< the row that holds it down
  };

  envelope(const buffer<site<R>>& sites, const wanted_shape<R>& shape, R side, R tolerance)
      : vertices_(sites.size()) {
    const R ceiling = side * (side > 0 ? shape.high : shape.low).value_or(side * largest<R>());
    const R floor = side * (side > 0 ? shape.low : shape.high).value_or(-side * largest<R>());
    for (std::size_t i = 0; i < sites.size(); ++i) {
      vertex& top = vertices_[i] = extreme(sites[i], side, false);
      top.y += tolerance;
      note({floor - top.y, {top.row, top.row, top.row}});
      top.y = lesser(top.y, ceiling);
    }
    if (shape.level || side * shape.trend > 0) {
      for (std::size_t i = sites.size() - 1; i-- > 0;) hold_down(vertices_[i], vertices_[i + 1]);
    }
    if (shape.level || side * shape.trend < 0) {
      for (std::size_t i = 1; i < sites.size(); ++i) hold_down(vertices_[i], vertices_[i - 1]);
    }
    if (shape.bend != 0 || shape.straight) keep_lower_hull();

    std::size_t k = 0;
    for (const site<R>& at : sites) {
      if (vertices_[k].x < at.x) ++k;
      if (k > 0 && at.x < vertices_[k].x) --k;
      const vertex& left = vertices_[k];
      const vertex& right = left.x == at.x ? left : vertices_[k + 1];
      const vertex point = extreme(at, side, true);
      note({point.y - tolerance - height(left, right, at.x), {left.row, point.row, right.row}});
    }
  }

  const buffer<vertex>& vertices() const { return vertices_; }
  const conflict<R>& worst() const { return worst_; }

 private:
  static vertex extreme(const site<R>& at, R side, bool greatest) {
    return (side > 0) == greatest ? vertex{at.x, side * at.highest, at.highest_index}
                                  : vertex{at.x, side * at.lowest, at.lowest_index};
  }

  static R height(const vertex& left, const vertex& right, R x) {
    return x == left.x ? left.y : towards(left.y, right.y, (x - left.x) / (right.x - left.x));
  }

  static void hold_down(vertex& held, const vertex& by) {
    if (by.y < held.y) held = {held.x, by.y, by.row};
  }

  void keep_lower_hull() {
    std::size_t kept = 0;
    for (const vertex next : vertices_) {
      while (kept > 1 &&
             height(vertices_[kept - 2], next, vertices_[kept - 1].x) <= vertices_[kept - 1].y)
        --kept;
      vertices_[kept++] = next;
    }
    vertices_.resize(kept);
  }

  void note(const conflict<R>& found) {
    if (worst_.miss < found.miss) worst_ = found;
  }

  buffer<vertex> vertices_;
  conflict<R> worst_;
};

/// A line fits between two bounds if a convex and a concave function both do, by Helly's theorem.
template <class R>
conflict<R> worst_conflict(const buffer<site<R>>& sites, const wanted_shape<R>& shape,
                           R tolerance) {
  const conflict<R> one = envelope<R>(sites, shape, shape.bend < 0 ? -1 : 1, tolerance).worst();
  if (!shape.straight) return one;
  const conflict<R> other = envelope<R>(sites, shape, -1, tolerance).worst();
  return one.miss < other.miss ? other : one;
}

/// A miss falls by one to two times any rise in the tolerance. So adding half of it never goes too
/// far, at least halves it, and removes it at once unless a bound is involved.
template <class R>
R least_tolerance(const buffer<site<R>>& sites, const wanted_shape<R>& shape) {
  R tolerance = 0;
  while (true) {
    const R miss = worst_conflict(sites, shape, tolerance).miss;
    if (miss <= 8 * epsilon<R>()) return tolerance;
    tolerance += miss / 2;
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
