// Leaves out the points that would not change the picture. Places are in pixels.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>
#include "svg.hpp"

namespace plot {

/// One dot from each square of 3 pixels, which is less than a dot's radius. So an outlier stays.
inline std::vector<point> thinned_dots(const std::vector<point>& places, double width,
                                       double height) {
  const auto square = [](double at) { return static_cast<std::size_t>(at / 3); };
  const std::size_t across = square(width) + 1;
  std::vector<bool> taken(across * (square(height) + 1));
  std::vector<point> kept;
  for (const auto& [x, y] : places) {
    const bool on_page = x >= 0 && x <= width && y >= 0 && y <= height;
    if (!on_page || taken[(square(y) * across) + square(x)]) continue;
    taken[(square(y) * across) + square(x)] = true;
    kept.push_back({x, y});
  }
  return kept;
}

/// Of each run of points within one column of pixels: the first, the last, the highest and the
/// lowest, in their order. So a spike stays.
inline std::vector<point> thinned_line(const std::vector<point>& places) {
  std::vector<point> kept;
  for (auto first = places.begin(); first != places.end();) {
    const auto end = std::find_if(first + 1, places.end(), [&](const point& at) {
      return std::floor(at[0]) != std::floor((*first)[0]);
    });
    const auto [top, bottom] =
        std::ranges::minmax_element(first, end, {}, [](const point& at) { return at[1]; });
    for (const auto at : {first, std::min(top, bottom), std::max(top, bottom), end - 1}) {
      if (kept.empty() || kept.back() != *at) kept.push_back(*at);
    }
    first = end;
  }
  return kept;
}

}  // namespace plot
