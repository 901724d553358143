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
#include "plot/options_market.hpp"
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

plot::figure noisy() {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<plot::point> points;
  for (std::size_t i = 0; i < 40; ++i) {
    const double at = x.emplace_back(plot::spaced(0, 10, i, 40));
    const double noise = 0.09 * std::sin(static_cast<double>(i * i));
    points.push_back({at, y.emplace_back(noise + (1 / (1 + std::exp(6 - (1.4 * at)))))});
  }
  const auto fitted = rs::fit(x, y, {.trend = rs::trend::rising, .low = 0, .high = 1});
  return {"A noisy calibration",
          "x",
          "y",
          {{"ratspline::monotone", plot::style::other, graph(rs::monotone(x, y))},
           {"ratspline::fit, rising within [0, 1]", plot::style::ours, graph(fitted)},
           {"data", plot::style::data, points}}};
}

plot::figure implied_density() {
  const market::calls quotes;
  const auto density = [&](const auto& price) {
    std::vector<plot::point> points;
    points.reserve(quotes.strikes.size());
    for (const double k : quotes.strikes) points.push_back({k, price.second_derivative(k)});
    return points;
  };
  std::vector<plot::point> truth;
  for (int k = 60; k <= 140; k += 4) truth.push_back({1.0 * k, quotes.density(k)});
  const rs::rational_cubic spline{quotes.strikes, quotes.prices, rs::slopes::c2{},
                                  rs::shape::given{3}};
  const auto fitted =
      rs::fit(quotes.strikes, quotes.prices, {.bend = rs::bend::convex, .tolerance = 0.0051});
  return {"The density from call prices rounded to the cent",
          "strike",
          "second derivative",
          {{"cubic spline", plot::style::other, density(spline)},
           {"ratspline::fit, convex", plot::style::ours, density(fitted)},
           {"true density", plot::style::data, truth}}};
}

plot::figure rainfall() {
  const std::vector<double> edges{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  const std::vector<double> means{0.1, 0, 0.3, 1.2, 3.5, 9, 12, 10.5, 6, 2, 0.6, 0.2};
  std::vector<plot::point> steps;
  for (std::size_t i = 0; i < means.size(); ++i)
    steps.insert(steps.end(), {{edges[i], means[i]}, {edges[i + 1], means[i]}});
  return {"A year of rain, from monthly means",
          "day",
          "mm a day",
          {{"monthly means", plot::style::other, steps},
           {"ratspline::area_preserving", plot::style::ours,
            graph(rs::area_preserving(edges, means, rs::outside::periodic))}}};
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
  save("noisy", noisy());
  save("implied-density", implied_density());
  save("rainfall", rainfall());
  return failed ? 1 : 0;
}
