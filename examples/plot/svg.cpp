#include "svg.hpp"
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace plot {
namespace {

constexpr double width = 720;
constexpr double height = 420;
constexpr double top = 72;
constexpr double bottom = height - 56;
constexpr double right = width - 32;

std::string printed(double value, int digits) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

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

/// A range of values. Halves keep its length finite.
struct axis {
  double low = std::numeric_limits<double>::max();
  double high = std::numeric_limits<double>::lowest();

  double half_length() const { return (high / 2) - (low / 2); }
  double share(double value) const { return ((value / 2) - (low / 2)) / half_length(); }

  void widen(double margin) {
    constexpr double most = std::numeric_limits<double>::max();
    low = std::max(low - margin, -most);
    high = std::min(high + margin, most);
  }

  void pad() {
    const double size = std::max(std::abs(low), std::abs(high));
    widen(low == high && size < 1e10 ? 1 : std::max({half_length() / 12, size * 1e-14, 1e-300}));
  }

  /// Round numbers, each with just enough digits to tell it from the next.
  std::vector<std::pair<double, std::string>> ticks(double wanted) const {
    const double rough = half_length() / wanted * 2;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    double step = power;
    for (const double multiple : {2, 5, 10}) step = step < rough ? multiple * power : step;
    const double size = std::max(std::abs(low), std::abs(high));
    const int digits = std::clamp(
        static_cast<int>(std::floor(std::log10(size)) - std::floor(std::log10(step))) + 1, 6, 17);
    std::vector<std::pair<double, std::string>> result;
    const double first = std::ceil(low / step);
    for (int k = 0; k < 20 && (first + k) * step <= high; ++k) {
      result.emplace_back((first + k) * step, printed((first + k) * step, digits));
    }
    return result;
  }
};

double longest(const std::vector<std::pair<double, std::string>>& ticks) {
  std::size_t most = 0;
  for (const auto& tick : ticks) most = std::max(most, tick.second.size());
  return 8 * static_cast<double>(most);
}

std::string shape(style kind, const std::vector<point>& places) {
  std::string result;
  if (kind == style::data) {
    for (const auto& [x, y] : places)
      result += "<circle" + attribute("cx", x) + attribute("cy", y) + " r=\"3.5\"/>\n";
    return result;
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
    result +=
        shape(line.style, line.style == style::data ? std::vector<point>{{x + 18, 53}}
                                                    : std::vector<point>{{x, 53}, {x + 28, 53}});
    result += label(x + 34, 58, line.name, "");
    x += 56 + (7.5 * static_cast<double>(line.name.size()));
  }
  return result;
}

}  // namespace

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
  axis across;
  axis up;
  for (const series& line : drawing.series) {
    for (const auto& [x, y] : line.points) {
      across = {std::min(across.low, x), std::max(across.high, x)};
      up = {std::min(up.low, y), std::max(up.high, y)};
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
  for (const auto& [x, text] :
       across.ticks(std::min(10.0, (right - left) / (longest(across.ticks(10)) + 24)))) {
    const double at = place({x, up.low})[0];
    svg += rule({at, top}, {at, bottom}) + label(at, bottom + 20, text, R"(text-anchor="middle")");
  }
  for (const auto& [y, text] : up.ticks(7)) {
    const double at = place({across.low, y})[1];
    svg += rule({left, at}, {right, at}) + label(left - 8, at + 5, text, R"(text-anchor="end")");
  }
  svg += "<rect" + attribute("x", left) + attribute("y", top) + attribute("width", right - left) +
         attribute("height", bottom - top) +
         R"( fill="none" stroke="#59636e"/>)"
         "\n";
  for (const series& line : drawing.series) {
    std::vector<point> places(line.points.size());
    std::ranges::transform(line.points, places.begin(), place);
    svg += shape(line.style, places);
  }
  return svg + label(left, 28, drawing.title, R"(font-size="17" font-weight="bold")") +
         legend(drawing, left) +
         label((left + right) / 2, height - 12, drawing.x_label, R"(text-anchor="middle")") +
         label(-(top + bottom) / 2, 24, drawing.y_label,
               R"x(text-anchor="middle" transform="rotate(-90)")x") +
         "</svg>\n";
}

}  // namespace plot
