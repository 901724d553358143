// Queries beyond the table, and NaN.
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/adapters.hpp"

namespace outside_tests {

namespace rs = ratspline;
using namespace support;

namespace {

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

rs::rational_quadratic_curve<double> curve(rs::outside left, rs::outside right) {
  return rs::rational_quadratic{
      {1, 2, 4}, {1, 3, 4}, rs::slopes::given{0.5, 1.0, 0.25}, {left, right}};
}

}  // namespace

TEST_CASE("each side has its own mode") {
  const auto s = curve(rs::outside::constant, rs::outside::linear);
  CHECK((s(-7) == 1 && s.derivative(-7) == 0 && s.second_derivative(-7) == 0 && s(-inf) == 1));
  CHECK((s(8) == 5 && s.derivative(8) == 0.25 && s.second_derivative(8) == 0 && s(inf) == inf));

  const auto t = curve(rs::outside::linear, rs::outside::nan);
  CHECK((t(-1) == 0 && t.derivative(-1) == 0.5 && t(4) == 4));
  CHECK((std::isnan(t(above(4.0))) && std::isnan(t.derivative(5)) &&
         std::isnan(t.second_derivative(5))));
}

TEST_CASE("left means smaller x for a decreasing table too") {
  const auto s = rs::monotone({2, 1, 0}, {4, 1, 0}, {.left = rs::outside::constant});
  CHECK(s(-1) == 0);
  CHECK_THROWS_AS(s(3), rs::out_of_domain);
}

TEST_CASE("a level end stays level out to infinity") {
  CHECK(rs::monotone({0, 1, 2}, {0, 1, 1}, {.right = rs::outside::linear})(inf) == 1);
}

TEST_CASE("the default is an error that shows the query and the table") {
  const auto s = curve(rs::outside::error, rs::outside::error);
  CHECK(domain_error_of([&] { s(above(4.0)); }) ==
        "ratspline: the query 4.000000000000001 is outside the table [1, 4]; to extrapolate, see "
        "ratspline::options");
  CHECK_THROWS_AS(s(below(1.0)), std::domain_error);
  CHECK_THROWS_AS(s.derivative(-inf), rs::out_of_domain);
  CHECK_THROWS_AS(s.second_derivative(inf), rs::out_of_domain);
  CHECK_THROWS_AS(s.cursor()(5), rs::out_of_domain);
}

TEST_CASE("a batch names its first query outside, and in place loses nothing") {
  const auto s = curve(rs::outside::constant, rs::outside::error);
  for (const path& path : paths()) {
    const forced_path force(path.set);
    for (const std::size_t position : {0U, 5U, 37U, 1500U, 2001U}) {
      CAPTURE(path.name, position);
      std::vector<double> queries = even_knots(2003, 0, 4);
      queries[position] = queries.back() = 9;
      const std::vector<double> before = queries;
      const std::string expected =
          "ratspline: queries[" + std::to_string(position) +
          "] = 9 is outside the table [1, 4]; to extrapolate, see ratspline::options";
      CHECK(domain_error_of([&] { batch_of(s, queries); }) == expected);
      CHECK(domain_error_of([&] { s.evaluate(queries, queries); }) == expected);
      CHECK(queries == before);
    }
  }
}

TEST_CASE("a NaN query gives NaN in every mode") {
  for (const auto mode :
       {rs::outside::error, rs::outside::nan, rs::outside::constant, rs::outside::linear}) {
    const auto s = curve(mode, mode);
    CHECK((std::isnan(s(not_a_number)) && std::isnan(s.derivative(not_a_number)) &&
           std::isnan(s.second_derivative(not_a_number))));
    std::vector<double> queries = even_knots(101, 1, 4);
    queries[3] = queries[70] = queries[100] = not_a_number;
    check_paths_identical(s, queries);
    check_raises_nothing([&] { return curve(mode, mode); }, queries);
  }
}

TEST_CASE("an empty curve refuses every query") {
  const std::string expected =
      "ratspline: the curve is empty: it was never built, or was moved from";
  rs::monotone_curve<> s;
  CHECK(domain_error_of([&] { s(0); }) == expected);
  s = rs::monotone({0, 1}, {0, 1}, {rs::outside::linear, rs::outside::linear});
  auto at = s.cursor();
  CHECK(at(0.5) == 0.5);
  const auto taken = std::move(s);
  CHECK(taken(0.5) == 0.5);
  CHECK(domain_error_of([&] { at(0.5); }) == expected);
  // NOLINTNEXTLINE(bugprone-use-after-move)
  CHECK(domain_error_of([&] { batch_of(s, even_knots(50, 0, 1)); }) == expected);
}

}  // namespace outside_tests
