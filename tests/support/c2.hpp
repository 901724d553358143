// Checks on the continuity of second derivatives.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "shapes.hpp"

namespace support {

/// The Order-th derivative of interval i's own piece at one of its knots.
template <int Order, class Curve>
auto one_sided(const Curve& s, std::size_t i, std::size_t knot) {
  return ratspline::detail::derivative_at<Order>(
      ratspline::detail::access::pieces_of(s).segments()[i], s.knots()[knot]);
}

/// The largest jump in s'' at a knot, relative to the largest s'' at any.
template <class Curve>
double relative_jump(const Curve& s, bool seam = false) {
  const std::size_t last = s.knots().size() - 1;
  double jump = 0;
  double size = 0;
  for (std::size_t i = seam ? 0 : 1; i < last; ++i) {
    const auto before =
        static_cast<double>(i == 0 ? one_sided<2>(s, last - 1, last) : one_sided<2>(s, i - 1, i));
    const auto after = static_cast<double>(one_sided<2>(s, i, i));
    jump = std::max(jump, std::abs(after - before));
    size = std::max({size, std::abs(after), std::abs(before)});
  }
  return size == 0 ? 0 : jump / size;
}

/// Widths and steps that vary by e^spread either way, rising or else up and down.
inline table<> rough_table(dice& roll, std::size_t size, double spread, bool rising) {
  table<> data{{0}, {0}};
  while (data.x.size() < size) {
    data.x.push_back(data.x.back() + roll.spread(spread));
    data.y.push_back(data.y.back() + (roll.spread(spread) * (rising || !roll.one_in(4) ? 1 : -1)));
  }
  return data;
}

/// Every knot where `promised(i)` is C2 by the curve's own account.
template <class Curve, class Promised>
void check_c2_where(const Curve& s, const Promised& promised) {
  for (const std::size_t i : s.curvature_jumps()) {
    INSIST(!promised(i), i, one_sided<2>(s, i - 1, i), one_sided<2>(s, i, i));
  }
  SUCCEED();
}

}  // namespace support
