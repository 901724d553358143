// Draws lines and points on labelled axes, as SVG.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace plot {

using point = std::array<double, 2>;

enum class style : unsigned char { ours, other, data };

struct series {
  std::string name;
  plot::style style;
  std::vector<point> points;
};

/// All text is UTF-8, and is drawn as it is written.
struct figure {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<plot::series> series;
  bool equal_scales = false;
};

/// It brings its own background, so it reads the same on light and dark pages.
std::string to_svg(const figure& drawing);

/// `count` evenly spaced numbers, of which this is number k. The ends are exact.
double spaced(double first, double last, std::size_t k, std::size_t count);

}  // namespace plot
