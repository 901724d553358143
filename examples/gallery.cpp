// Draws the manual's and the papers' figures as SVG, each with a classic method beside ours.
//
//     gallery [folder]
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <span>
#include <string>
#include <system_error>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "plot/papers.hpp"
#include "plot/svg.hpp"

namespace rs = ratspline;

namespace {

/// `at(t)` over the knots, with the same number of points in every interval.
template <class At>
std::vector<plot::point> traced(std::span<const double> knots, const At& at) {
  std::vector<plot::point> points;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    for (std::size_t k = i == 0 ? 0 : 1; k < 25; ++k)
      points.push_back(at(plot::spaced(knots[i], knots[i + 1], k, 25)));
  }
  return points;
}

template <class Curve>
std::vector<plot::point> graph(const Curve& s) {
  return traced(s.knots(), [&](double x) { return plot::point{x, s(x)}; });
}

template <class Preset>
plot::figure comparison(const papers::table& data, const std::string& name, const Preset& preset) {
  const rs::rational_cubic spline{data.x, data.y, rs::slopes::c2{}, rs::shape::given{3}};
  std::vector<plot::point> points;
  points.reserve(data.x.size());
  for (std::size_t i = 0; i < data.x.size(); ++i) points.push_back({data.x[i], data.y[i]});
  return {data.name,
          "x",
          "y",
          {{"cubic spline", plot::style::other, graph(spline)},
           {"ratspline::" + name, plot::style::ours, graph(preset(data.x, data.y))},
           {"data", plot::style::data, points}}};
}

plot::figure graded() {
  const std::vector<double> x{0.01, 0.1, 1, 10, 100};
  std::vector<double> y;
  std::vector<plot::point> points;
  for (const double at : x) {
    y.push_back(std::sqrt(at));
    points.push_back({at, y.back()});
  }
  points.push_back({50, std::sqrt(50)});
  return {"A square root at 0.01, 0.1, 1, 10 and 100",
          "x",
          "y",
          {{"PCHIP", plot::style::other, graph(rs::pchip(x, y))},
           {"ratspline::shape_preserving", plot::style::ours, graph(rs::shape_preserving(x, y))},
           {"data, and the true value at 50", plot::style::data, points}}};
}

plot::figure letter() {
  const std::vector<plot::point> points = papers::letter_s();
  const rs::parametric spline{points, {rs::spacing::uniform}};
  const rs::parametric tension{
      points, {rs::spacing::uniform}, [](const auto& t, const auto& y, rs::options sides) {
        return rs::tension_cubic{t, y, rs::slopes::with_ends{rs::slopes::c2{}, 0, 0},
                                 rs::shape::given{2, 3}, sides};
      }};
  return {"Shrivastava and Joseph (2000): a letter",
          "x",
          "y",
          {{"cubic spline", plot::style::other, traced(spline.knots(), spline)},
           {"ratspline::tension_cubic, r = 2, t = 3", plot::style::ours,
            traced(tension.knots(), tension)},
           {"data", plot::style::data, points}},
          true};
}

}  // namespace

int main(int argc, char** argv) {
  const std::filesystem::path folder = argc > 1 ? argv[1] : "figures";
  std::error_code ignored;  // writing reports it
  std::filesystem::create_directories(folder, ignored);
  bool failed = false;
  const auto save = [&](const std::string& name, const plot::figure& figure) {
    const std::string path = (folder / (name + ".svg")).string();
    std::ofstream file(path, std::ios::binary);
    const bool written = static_cast<bool>(file << plot::to_svg(figure) << std::flush);
    std::fprintf(written ? stdout : stderr, written ? "%s\n" : "gallery: cannot write %s\n",
                 path.c_str());
    failed = failed || !written;
  };
  const std::vector<papers::table> monotone = papers::monotone_tables();
  save("akima", comparison(monotone[0], "monotone", rs::monotone));
  save("census", comparison(monotone[1], "monotone", rs::monotone));
  save("pruess", comparison(monotone[2], "monotone", rs::monotone));
  save("fritsch-carlson", comparison(monotone[3], "shape_preserving_c2", rs::shape_preserving_c2));
  save("normal", comparison(monotone[4], "monotone_c2", rs::monotone_c2));
  save("inverse-square", comparison(papers::inverse_square(), "convex", rs::convex));
  save("quarter-circle", comparison(papers::circle(0), "convex", rs::convex));
  save("half-circle", comparison(papers::circle(-6), "convex_c2", rs::convex_c2));
  save("letter", letter());
  save("graded", graded());
  return failed ? 1 : 0;
}
