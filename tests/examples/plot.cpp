// Thinning a crowded plot, and logarithmic axes.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>
#include "../../examples/plot/svg.hpp"
#include "../../examples/plot/thinning.hpp"
#include "../support/catch.hpp"

namespace resample_tests {

TEST_CASE("thinning keeps what can be seen") {
  std::vector<plot::point> places;
  places.reserve(20'000);
  for (int k = 0; k < 20'000; ++k) places.push_back({k / 1000.0, 200 + (10 * std::sin(k))});
  places[12'345][1] = 7;

  const std::vector<plot::point> dots = plot::thinned_dots(places, 720, 420);
  CHECK(dots.size() <= (7 * 8) + 1);
  CHECK(std::ranges::all_of(places, [&](const plot::point& at) {
    return std::ranges::any_of(dots, [&](const plot::point& dot) {
      return std::abs(at[0] - dot[0]) < 3 && std::abs(at[1] - dot[1]) < 3;
    });
  }));

  const std::vector<plot::point> line = plot::thinned_line(places);
  CHECK((line.size() <= 80 && std::ranges::is_sorted(line)));
  CHECK((line.front() == places.front() && line.back() == places.back()));
  CHECK(std::ranges::count(line, places[12'345]) == 1);

  const std::string svg = plot::to_svg(
      {"", "", "", {{"line", plot::style::ours, places}, {"dots", plot::style::data, places}}});
  CHECK(svg.size() < 200'000);  // all the points would take a megabyte
}

TEST_CASE("decades are evenly spaced on a logarithmic axis") {
  plot::figure drawing{"", "", "", {{"", plot::style::data, {{1, 1e-9}, {1e3, 1}, {1e6, 1e9}}}}};
  drawing.log_x = drawing.log_y = true;
  const std::string svg = plot::to_svg(drawing);
  for (const std::string coordinate : {"cx=\"", "cy=\""}) {
    std::vector<double> at;
    for (std::size_t i = svg.find(coordinate); at.size() < 3; i = svg.find(coordinate, i + 1))
      at.push_back(std::stod(svg.substr(i + 4)));
    CHECK((std::abs(at[2] - at[0]) > 200 && std::abs(at[0] - (2 * at[1]) + at[2]) < 0.03));
  }
  CHECK(svg.find(">1000<") != std::string::npos);
}

}  // namespace resample_tests
