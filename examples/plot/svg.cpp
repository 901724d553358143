#include "svg.hpp"
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>
#include "axis.hpp"
#include "thinning.hpp"

namespace plot {
namespace {

constexpr double width = 720;
constexpr double height = 420;
constexpr double top = 72;
constexpr double bottom = height - 56;
constexpr double right = width - 32;

std::string attribute(const char* name, double value) {
  return std::string(" ") + name + "=\"" + printed(value, 5) + '"';
}

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      default: result += static_cast<unsigned char>(c) < 0x20 ? ' ' : c;
    }
  }
  return result;
}

std::string label(double x, double y, const std::string& text, const std::string& attributes) {
  return "<text" + attribute("x", x) + attribute("y", y) + " " + attributes + ">" + escaped(text) +
         "</text>\n";
}

double longest(const std::vector<tick>& ticks) {
  std::size_t most = 0;
  for (const tick& mark : ticks) most = std::max(most, mark.second.size());
  return 8 * static_cast<double>(most);
}

bool is_crowded(const series& line) { return line.points.size() > 5000; }

std::string shape(const series& line, const std::vector<point>& places) {
  const style kind = line.style;
  std::string result;
  if (kind == style::data) {
    for (const auto& [x, y] : places)
      result += "<circle" + attribute("cx", x) + attribute("cy", y) + " r=\"3.5\"/>\n";
    return is_crowded(line) ? "<g fill=\"#afb8c1\">\n" + result + "</g>\n" : result;
  }
  result = R"(<polyline fill="none" stroke-linejoin="round" )";
  result += kind == style::ours ? R"(stroke="#0b62c4" stroke-width="2.5")"
                                : R"(stroke="#c8500a" stroke-width="1.75" stroke-dasharray="6 4")";
  result += " points=\"";
  for (const auto& [x, y] : places) result += printed(x, 4) + ',' + printed(y, 4) + ' ';
  return result + "\"/>\n";
}

std::string legend(const figure& drawing, double x) {
  std::string result;
  for (const series& line : drawing.series) {
    result += shape(line, line.style == style::data ? std::vector<point>{{x + 18, 53}}
                                                    : std::vector<point>{{x, 53}, {x + 28, 53}});
    result += label(x + 34, 58, line.name, "");
    x += 56 + (7.5 * static_cast<double>(line.name.size()));
  }
  return result;
}

}  // namespace

double round_step(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  double step = power;
  for (const double multiple : {2, 5, 10}) step = step < rough ? multiple * power : step;
  return step;
}

double spaced(double first, double last, std::size_t k, std::size_t count) {
  if (k + 1 >= count) return last;
  const double length = last - first;
  const auto steps = static_cast<double>(count - 1);
  const double whole = length * static_cast<double>(k);
  return std::min(
      first + (std::isfinite(whole) ? whole / steps : length / steps * static_cast<double>(k)),
      last);
}

std::string to_svg(const figure& drawing) {
  axis across{.logarithmic = drawing.log_x};
  axis up{.logarithmic = drawing.log_y};
  for (const series& line : drawing.series) {
    for (const auto& [x, y] : line.points) {
      across.include(x);
      up.include(y);
    }
  }
  across.pad();
  up.pad();
  const double left = 48 + longest(up.ticks(7));
  if (drawing.equal_scales) {
    const double ratio = (right - left) / (bottom - top);
    across.widen(std::max(0.0, (up.half_length() * ratio) - across.half_length()));
    up.widen(std::max(0.0, (across.half_length() / ratio) - up.half_length()));
  }
  const auto place = [&](const point& at) {
    return point{left + ((right - left) * across.share(at[0])),
                 bottom - ((bottom - top) * up.share(at[1]))};
  };
  const auto rule = [](point from, point to) {
    return "<line" + attribute("x1", from[0]) + attribute("y1", from[1]) + attribute("x2", to[0]) +
           attribute("y2", to[1]) + " stroke=\"#e1e4e8\"/>\n";
  };

  std::string svg =
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 420" width="720" height="420" )"
      R"(font-family="Helvetica, Arial, sans-serif" font-size="14" fill="#1f2328">)"
      "\n<title>" +
      escaped(drawing.title) +
      "</title>\n"
      R"(<rect width="720" height="420" rx="8" fill="#fff"/>)"
      "\n";
  const double room = std::min(10.0, (right - left) / (longest(across.ticks(10)) + 24));
  for (const auto& [x, text] : drawing.x_ticks.empty() ? across.ticks(room) : drawing.x_ticks) {
    const double at = place({x, 1})[0];
    // A wide label at either end would run off the page.
    const double margin = drawing.x_ticks.empty() ? 0 : 4.5 * static_cast<double>(text.size());
    const double middle = std::min(std::max(at, margin), width - margin);
    svg +=
        rule({at, top}, {at, bottom}) + label(middle, bottom + 20, text, R"(text-anchor="middle")");
  }
  for (const auto& [y, text] : up.ticks(7)) {
    const double at = place({1, y})[1];
    svg += rule({left, at}, {right, at}) + label(left - 8, at + 5, text, R"(text-anchor="end")");
  }
  svg += "<rect" + attribute("x", left) + attribute("y", top) + attribute("width", right - left) +
         attribute("height", bottom - top) +
         R"( fill="none" stroke="#59636e"/>)"
         "\n";
  std::string crowds;  // of dots, which go beneath the lines that they would hide
  std::string shapes;
  for (const series& line : drawing.series) {
    std::vector<point> places(line.points.size());
    std::ranges::transform(line.points, places.begin(), place);
    if (is_crowded(line) && line.style == style::data) {
      crowds += shape(line, thinned_dots(places, width, height));
    } else {
      shapes += shape(line, is_crowded(line) ? thinned_line(places) : places);
    }
  }
  svg += crowds + shapes;
  return svg + label(left, 28, drawing.title, R"(font-size="17" font-weight="bold")") +
         legend(drawing, left) +
         label((left + right) / 2, height - 12, drawing.x_label, R"(text-anchor="middle")") +
         label(-(top + bottom) / 2, 24, drawing.y_label,
               R"x(text-anchor="middle" transform="rotate(-90)")x") +
         "</svg>\n";
}

}  // namespace plot
