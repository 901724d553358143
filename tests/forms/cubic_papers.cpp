// The papers' examples, and counterexamples to three of their theorems.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/cubics.hpp"
#include "../support/measure.hpp"
#include "../support/shapes.hpp"

namespace cubic_papers_tests {

namespace rs = ratspline;
using namespace support;
using rs::shape::given;

namespace {

table<> circle(int first) { return {papers::circle(first).x, papers::circle(first).y}; }

double lower_arc(double x) { return 1 - std::sqrt(1 - (x * x)); }

template <class Curve>
double least(const Curve& s, int order) {
  double result = 1e300;
  for (const double x : even_knots(2001, s.knots().front(), s.knots().back())) {
    result = smaller(result, order == 1 ? s.derivative(x) : s.second_derivative(x));
  }
  return result;
}

auto convex_cubic(const table<>& data, const any_slopes<double>& slopes) {
  return rs::rational_cubic{data.x, data.y, slopes, rs::shape::convex{}};
}

}  // namespace

// Delbourgo and Gregory (1983), section 4.
TEST_CASE("1/x^2: arithmetic slopes are convex but not monotone, and geometric slopes both") {
  const auto f = [](double x) { return 1 / (x * x); };
  const table<> data = sampled({-2, -1, -0.3, -0.2}, f);
  const auto arithmetic = convex_cubic(data, {rs::slopes::arithmetic<2>{}});
  CHECK((least(arithmetic, 2) > 0 && least(arithmetic, 1) < 0 &&
         arithmetic.trend(0) == rs::trend::mixed));
  const auto geometric = convex_cubic(data, {rs::slopes::geometric<2>{}});
  CHECK((least(geometric, 2) > 0 && least(geometric, 1) > 0));
  const auto exact =
      convex_cubic(data, own_slopes(sampled(data.x, [](double x) { return -2 / (x * x * x); }).y));
  CHECK(largest_error(data.x, exact, f) < largest_error(data.x, geometric, f));

  const rs::rational_quadratic quadratic{data.x, data.y, rs::slopes::geometric<2>{}};
  CHECK((least(quadratic, 2) < 0 && !quadratic.false_bends().empty()));
}

TEST_CASE("mending an end slope adds no turn") {
  CHECK(convex_cubic({{0, 1, 2, 3}, {0, 1, 400, 1e10}}, {rs::slopes::geometric<3>{}}).trend(0) ==
        rs::trend::rising);
}

TEST_CASE("the half and quarter circles") {
  const auto half = convex_cubic(circle(-6), {rs::slopes::arithmetic<2>{}});
  const auto quarter = convex_cubic(circle(0), {rs::slopes::geometric<2>{}});
  CHECK((least(half, 2) > 0 && least(quarter, 2) > 0 && least(quarter, 1) >= 0));
  const double polyline_error = 1 - std::cos(std::numbers::pi / 24);
  CHECK(largest_error({-0.7, 0, 0.7}, half, lower_arc) < polyline_error / 4);
  CHECK(largest_error({0.3, 0.7}, quarter, lower_arc) < polyline_error / 4);
}

TEST_CASE("an end slope of 1000 makes the quadratic a step, and leaves the cubic convex") {
  const table<> data = circle(0);
  std::vector<double> slopes =
      sampled(data.x, [](double x) { return x / std::sqrt(1 - (x * x)); }).y;
  slopes.back() = 1000;
  const rs::rational_quadratic quadratic{data.x, data.y, rs::slopes::given{slopes}};
  const auto cubic = convex_cubic(data, own_slopes(slopes));
  const double middle = (data.x[5] + 1) / 2;
  CHECK(
      (quadratic.bend(5) == rs::bend::mixed && quadratic.derivative(middle) < data.chord(5) / 10));
  CHECK((cubic.bend(5) == rs::bend::convex && close(cubic.derivative(middle), slopes[5], 0.1)));
}

// Each case below meets its paper's condition on [0, 1], where the chord is 1, and lacks the shape.
TEST_CASE("Sarfraz and Hussain's Theorem 4 needs q of at least 1") {
  const double a = 0.2;
  const double b = 1;
  const rs::slopes::given slopes{1 - a, 1 + b};
  const double v = (a / b) + (b / a);  // (5.61) with q = 0
  const rs::biased_cubic wrong{{0, 1}, {0, 1}, slopes, given{v, v}};
  CHECK((least(wrong, 2) < -0.3 && wrong.bend(0) == rs::bend::mixed));
  CHECK(least(rs::biased_cubic{{0, 1}, {0, 1}, slopes, given{v + 1, v + 1}}, 2) > 0);
}

TEST_CASE("Shrivastava and Joseph's (3.5) does not make a piece monotone") {
  const double d0 = 5;
  const double d1 = 2;
  const double ratio = 0.9;
  REQUIRE(ratio >= (d1 - 1) / (1 - d0));
  const rs::tension_cubic wrong{{0, 1}, {0, 1}, rs::slopes::given{d0, d1}, given{ratio, 1.0}};
  CHECK((least(wrong, 1) < -0.1 && wrong.trend(0) == rs::trend::mixed));
  CHECK(least(rs::tension_cubic{{0, 1}, {0, 1}, rs::slopes::given{d0, d1}, rs::shape::monotone{}},
              1) >= 0);
}

TEST_CASE("Dube and Rana's (4.10) is reversed") {
  const double a = 0.5;
  const double b = 1;
  const rs::slopes::given slopes{1 - a, 1 + b};
  const rs::weighted_cubic wrong{{0, 1}, {0, 1}, slopes, given{2 * b / a, 2 * a / b}};
  CHECK((least(wrong, 2) < -0.1 && wrong.bend(0) == rs::bend::mixed));
  CHECK(least(rs::weighted_cubic{{0, 1}, {0, 1}, slopes, given{b / a / 2, a / b / 2}}, 2) > 0);
}

}  // namespace cubic_papers_tests
