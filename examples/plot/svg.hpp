// Draws lines and points on labelled axes, as SVG.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace plot {

using point = std::array<double, 2>;
using tick = std::pair<double, std::string>;  // a value and its label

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
  bool log_x = false;  // the values must then be positive
  bool log_y = false;
  std::vector<tick> x_ticks{};  // NOLINT(readability-redundant-member-init): may be left out
};

/// It brings its own background, so it reads the same on light and dark pages. A series of over
/// 5,000 points is thinned to those that can be seen.
std::string to_svg(const figure& drawing);

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
double round_step(double rough);

/// `count` evenly spaced numbers, of which this is number k. The ends are exact.
double spaced(double first, double last, std::size_t k, std::size_t count);

}  // namespace plot
