// Distance along a path.
#include <array>
#include <cmath>
#include <numbers>
#include <vector>
#include <ratspline/parametric.hpp>
#include "../support/adapters.hpp"

namespace arc_length_tests {

namespace rs = ratspline;
using namespace support;
using points = std::vector<std::array<double, 2>>;

TEST_CASE("a path's length is the integral of its speed") {
  const rs::parametric path(points{{0, 0}, {1, 0.1}, {1.2, 3}, {-4, 2}, {-4, 2.1}});
  const auto speed = [&](double t) {
    return std::hypot(path.derivative(t)[0], path.derivative(t)[1]);
  };
  std::vector<double> knots(path.knots().begin(), path.knots().end());
  CHECK(agrees(path.length(), simpson(speed, knots), 1e-12));
  CHECK((path.at_length(0) == 0 && path.at_length(path.length()) == knots.back()));
  CHECK(agrees(simpson(speed, {0, knots[1], path.at_length(2.5)}), 2.5, 1e-12));
  CHECK(std::isnan(path.at_length(std::nan(""))));
  CHECK_THROWS_AS(path.at_length(-0.1), rs::out_of_domain);
  CHECK_THROWS_AS(path.at_length(above(path.length())), rs::out_of_domain);
  auto other = decltype(path)();
  CHECK_THROWS_AS(other.length(), rs::out_of_domain);
  other = rs::parametric(points{{0, 0}, {3, 4}});
  CHECK(agrees(other.length(), 5));
  other = path;
  CHECK(other.length() == path.length());
}

TEST_CASE("a closed path goes on round") {
  constexpr double turn = 2 * std::numbers::pi;
  points circle(64);
  double angle = 0;
  for (auto& point : circle) point = {std::cos(angle += turn / 64), std::sin(angle)};
  const rs::parametric loop(circle, {.closed = true});
  CHECK(agrees(loop.length(), turn, 1e-6));
  for (const double distance : {-8.0, 1.0, 20.0})
    CHECK(agrees(loop.at_length(distance), distance / turn * loop.knots().back(), 1e-6));
}

TEST_CASE("a path that doubles back is measured through its stop") {
  // The stop is in the middle of an interval, and then just beside a knot.
  for (const double end : {0.7, 0.003}) {
    const rs::parametric path(points{{0, 0}, {1, 0}, {end, 0}}, {.spacing = rs::spacing::uniform});
    const double farthest = path.coordinates()[0].maximum().value;
    CHECK(agrees(path.length(), (2 * farthest) - end));
    for (const double distance : {0.4, farthest - 1e-9, farthest, farthest + 0.01})
      CHECK(agrees(path(path.at_length(distance))[0], farthest - std::abs(farthest - distance)));
  }
}

}  // namespace arc_length_tests
