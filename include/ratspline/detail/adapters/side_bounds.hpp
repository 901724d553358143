// Finds a table's jumps.
#pragma once

#include <vector>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The first row of each side, in the order given, and then the number of rows.
template <class T>
std::vector<std::size_t> side_bounds(const std::vector<T>& x) {
  std::vector<std::size_t> bounds{0};
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (!(x[i] == x[i - 1])) continue;
    if (i + 1 < x.size() && x[i + 1] == x[i]) {
      refuse({cause::repeated_x, i + 1,
              "x[{}] = {} is given three times, but a jump has only two values", i + 1, x[i]});
    }
    if (i == 1 || i + 1 == x.size()) {
      refuse({cause::too_few_points, i,
              "the jump at x[{}] = {} has only one point on its outer side; drop that point, and "
              "choose a mode such as outside::zero",
              i, x[i]});
    }
    bounds.push_back(i);
  }
  bounds.push_back(x.size());
  return bounds;
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
