// Checks on the continuity of second derivatives.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "measure.hpp"
#include "shapes.hpp"

namespace support {

/// The largest jump in s'' at a knot, relative to the largest s'' at any. NaN if any is.
template <class Curve>
double relative_jump(const Curve& s, bool seam = false) {
  const std::size_t last = s.knots().size() - 1;
  double jump = 0;
  double size = 0;
  for (std::size_t i = seam ? 0 : 1; i < last; ++i) {
    const auto before =
        static_cast<double>(i == 0 ? one_sided<2>(s, last - 1, last) : one_sided<2>(s, i - 1, i));
    const auto after = static_cast<double>(one_sided<2>(s, i, i));
    jump = larger(jump, std::abs(after - before));
    size = larger(size, larger(std::abs(after), std::abs(before)));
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

/// The jump in s'' at knot i over the rounding of its two sides. Knot 0 is a periodic seam.
template <class Curve>
auto jump_over_noise(const Curve& s, std::size_t i) {
  const std::size_t end = i == 0 ? s.knots().size() - 1 : i;
  const auto before = one_sided<2>(s, end - 1, end);
  const auto after = one_sided<2>(s, i, i);
  if (before == after) return decltype(after){0};  // both may have overflowed
  const auto noise = curvature_noise(s, end - 1, end) + curvature_noise(s, i, i);
  return std::isinf(noise) && !std::isnan(after - before) ? 0 : std::abs(after - before) / noise;
}

/// Every inner knot where `promised(i)` is C2 to rounding, and the curve does not report it.
template <class Curve, class Promised>
void check_c2_where(const Curve& s, const Promised& promised) {
  const auto data = table_of(s);
  const std::vector<std::size_t> reported = s.curvature_jumps();
  for (std::size_t i = 1; i + 1 < data.x.size(); ++i) {
    if (!promised(i)) continue;
    INSIST(std::abs(slope_jump(s, i)) <= corner_noise(s, data, i), i, slope_jump(s, i));
    INSIST(jump_over_noise(s, i) <= 1, i, one_sided<2>(s, i - 1, i), one_sided<2>(s, i, i));
    INSIST(!std::ranges::binary_search(reported, i), i);
  }
  SUCCEED();
}

template <class Curve>
void check_c2(const Curve& s) {
  check_c2_where(s, [](std::size_t /*i*/) { return true; });
}

}  // namespace support
