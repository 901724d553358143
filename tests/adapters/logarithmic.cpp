// Methods on logarithmic axes.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>
#include <ratspline/adapters/logarithmic.hpp>
#include <ratspline/presets.hpp>
#include "../support/adapters.hpp"

namespace logarithmic_tests {

namespace rs = ratspline;
using namespace support;

TEST_CASE("log_log reproduces a power law, and extends it") {
  const table<> data{{1, 10, 100, 1000}, {1, 1e-3, 1e-6, 1e-9}};
  for (const table<>& given : {data, data.reversed()}) {
    const auto s = rs::log_log(rs::monotone)(given.x, given.y, rs::outside::linear);
    for (const double x : {1e-3, 1.0, 3.0, 10.0, 777.0, 1000.0, 1e7}) {
      const double y = 1 / (x * x * x);
      const auto [value, first, second] = s.derivatives(x);
      CHECK((agrees(value, y) && agrees(first, -3 * y / x) && agrees(second, 12 * y / x / x)));
      CHECK((agrees(s.inverse(y), x) && agrees(s.solve(y).at(0), x)));
      CHECK(agrees(s.integral(x, HUGE_VAL), 0.5 / x / x));
      CHECK(agrees(s.integral(2, x), 0.125 - (0.5 / x / x)));
      CHECK(agrees(s.integral(x, x * 1.5), (0.5 / x / x) * (5.0 / 9)));
    }
    CHECK(agrees(s.integral(500, 500 + 0x1p-40), 8e-9 * 0x1p-40));
    CHECK(agrees(s.antiderivative()(2), 0.375));
    CHECK(agrees(s.slopes()[1], -3e-4));
    CHECK((s(0) == HUGE_VAL && s.integral(0, 1) == HUGE_VAL && s(HUGE_VAL) == 0));
    CHECK((std::isnan(s(-1)) && std::isnan(s.integral(-1, 2)) && s.solve(-1).empty()));
    CHECK_THROWS_AS(s.inverse(0), rs::out_of_domain);
  }
  const auto root = rs::log_log(rs::monotone)({1, 4, 9}, {1, 2, 3}, rs::outside::linear);
  CHECK((root(0) == 0 && agrees(root.integral(0, 9), 18)));
}

TEST_CASE("log_x reproduces a logarithm, and log_y an exponential") {
  const std::vector<double> x{0.5, 1, 2, 5, 10};
  const auto a = rs::log_x(rs::monotone)(x, sampled(x, [](double t) { return std::log(t); }).y,
                                         rs::outside::linear);
  const auto b = rs::log_y(rs::monotone)(x, sampled(x, [](double t) { return std::exp(-t); }).y,
                                         rs::outside::linear);
  for (const double t : {0.1, 0.7, 4.0, 30.0}) {
    CHECK((agrees(a(t), std::log(t)) && agrees(a.derivative(t), 1 / t) &&
           agrees(a.second_derivative(t), -1 / t / t) && agrees(a.inverse(std::log(t)), t) &&
           agrees(a.integral(0, t), (t * std::log(t)) - t)));
    const double y = std::exp(-t);
    CHECK((agrees(b(t), y) && agrees(b.derivative(t), -y) && agrees(b.second_derivative(t), y) &&
           agrees(b.inverse(y), t) && agrees(b.integral(t, HUGE_VAL), y) &&
           agrees(b.integral(t, 1e12), y)));
  }
}

TEST_CASE("on logarithmic axes knots are exact, and values keep the data's range and direction") {
  for (std::uint64_t seed = 0; seed < seeds(60); ++seed) {
    dice roll(seed);
    table<> data{{roll.spread(200)}, {roll.spread(200)}};
    while (data.x.size() < 8) {
      // Ties, neighbouring numbers whose logarithms are equal, and ordinary steps.
      const double y = data.y.back();
      data.x.push_back(data.x.back() * (1 + roll.spread(8)));
      const double tied = roll.one_in(2) ? y : above(y);
      data.y.push_back(roll.one_in(3) ? tied : y * roll.spread(9));
    }
    const auto s = rs::log_log(rs::monotone)(data.x, data.y);
    for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
      const double sign = data.y[i + 1] < data.y[i] ? -1 : 1;
      INSIST(s(data.x[i]) == data.y[i] && s(data.x[i + 1]) == data.y[i + 1], seed, i);
      double before = data.y[i];
      for (const double x : probes(roll, data.x[i], data.x[i + 1])) {
        INSIST(sign * before <= sign * s(x) && sign * s(x) <= sign * data.y[i + 1], seed, i, x);
        before = s(x);
      }
    }
    if (seed < 4) check_adapter_batches(s, shuffled(probes(roll, data.x), roll));
    std::ranges::sort(data.y);
    const auto rising = rs::log_log(rs::monotone)(data.x, data.y);
    for (const double y : data.y) {
      const auto first = static_cast<std::size_t>(std::ranges::find(data.y, y) - data.y.begin());
      INSIST(rising.inverse(y) == data.x[first], seed, y);
    }
  }
}

TEST_CASE("the calculus of a rough curve on logarithmic axes agrees with its values") {
  const table<> data{{0.1, 0.2, 0.5, 1, 2, 5, 10}, {3.1, 40, 41, 0.02, 0.02, 7.5, 6}};
  const auto s = rs::log_log(rs::monotone)(data.x, data.y, rs::outside::zero);
  CHECK(agrees(s.integral(-1, 11), simpson(s, data.x), 1e-11));
  for (const double x : {0.13, 0.7, 3.0}) {
    const double h = x * 1e-5;
    CHECK(agrees(s.derivative(x), (s(x + h) - s(x - h)) / (2 * h), 1e-7));
    CHECK(
        agrees(s.second_derivative(x), (s.derivative(x + h) - s.derivative(x - h)) / 2 / h, 1e-7));
  }
  CHECK(s.solve(0.02) == std::vector<double>{1, 2});
  REQUIRE(s.solve(7).size() == 4);
  for (const double x : s.solve(7)) CHECK(agrees(s(x), 7));
  CHECK((s.maximum().x == 0.5 && s.maximum().value == 41 && s.minimum().x == 1));
  CHECK((s.maximum(2.3, 3.7).x == 3.7 && s.minimum(2.3, 3.7).x == 2.3));
  CHECK((s.minimum(3, 12).value == 0 && s.maximum(-1, 0.1).value == 3.1));
  CHECK((s.trend(2) == rs::trend::falling && s.corners().empty()));
  check_refusal([&] { s.inverse(7); }, rs::cause::wrong_shape, 2,
                "the curve has no inverse: it turns at point 2, where x = 0.5; use solve");
  check_adapter_batches(s, even_knots(2100, -1, 11));
}

TEST_CASE("every mode is applied in the user's units") {
  const std::vector<double> x{1, 2, 4};
  const std::vector<double> y{0.1, 0.3, 0.7};
  const auto s = rs::log_log(rs::monotone)(x, y, {rs::outside::constant, rs::outside::nan});
  CHECK((s(-5) == 0.1 && s.derivative(-5) == 0 && std::isnan(s(5)) && s.inverse(-3) == 1));
  CHECK(agrees(s.integral(-1, 1), 0.2));
  const auto season =
      rs::log_y(rs::monotone)({0, 1, 3, 4}, {1.0, 8.0, 2.0, above(1.0)}, rs::outside::periodic);
  CHECK((season(9.5) == season(1.5) && agrees(season.derivative(0), season.derivative(4))));
  CHECK(
      (agrees(season.integral(1, 13), 3 * season.integral(0, 4)) && season.maximum(7, 10).x == 9));
  check_paths_identical(season, even_knots(50, -9, 9));

  const auto strict = rs::log_log(rs::monotone)(x, y);
  std::vector<double> queries(3000, 2);
  queries[2500] = 5;
  const std::vector<double> given = queries;
  const char* const message =
      "ratspline: queries[2500] = 5 is outside the table [1, 4]; to extrapolate, see "
      "ratspline::options";
  CHECK(domain_error_of([&] { batch_of(strict, queries); }) == message);
  CHECK(domain_error_of([&] { strict.evaluate(queries, queries); }) == message);
  CHECK(queries == given);
  CHECK(domain_error_of([&] { strict.inverse(2); }) ==
        "ratspline: the value 2 is outside the curve's range [0.1, 0.7]");
}

TEST_CASE("a table that has no logarithms is refused, and a failed refit changes nothing") {
  const auto method = rs::log_log(rs::monotone);
  check_refusal([&] { method({2, 1, 0}, {1, 2, 3}); }, rs::cause::wrong_shape, 2,
                "x[2] = 0 is not positive, so it has no logarithm");
  check_refusal(
      [&] { method({1e16, 1e16 + 2}, {1, 2}); }, rs::cause::merged_x, 1,
      "x[0] = 1e+16 and x[1] = 10000000000000002 have the same logarithm; use a wider type");
  check_refusal([&] { method({1, 2}, {1, 1}, rs::outside::periodic); }, rs::cause::bad_parameter, 0,
                "outside::periodic cannot be used with a logarithmic x");
  check_refusal([&] { method({1}, {1}); }, rs::cause::too_few_points, 1,
                "on the logarithmic axes: a curve needs at least two points, but the table has 1");
  auto s = method({4, 2, 1}, {1, 2, 4});
  CHECK(agrees(s.integral(1, 4), 4 * std::log(4)));
  check_refusal([&] { s.refit({1, -2, 3}); }, rs::cause::wrong_shape, 1,
                "y[1] = -2 is not positive, so it has no logarithm");
  CHECK(agrees(s(3), 4.0 / 3));
  s.refit({16, 4, 1});
  CHECK((s(4) == 16 && agrees(s(3), 9) && agrees(s.integral(1, 4), 21)));
  CHECK_THROWS_AS(decltype(s)()(1), rs::out_of_domain);
}

TEST_CASE("a method that does not interpolate keeps its own knots and values") {
  const auto through_ends = [](const auto& x, const auto& y, const rs::options& chosen) {
    return rs::monotone({x.front(), x.back()}, {y.front() + 1, y.back() + 1}, chosen);
  };
  const auto s = rs::log_log(through_ends)({3, 5, 7}, {3, 100, 7});
  CHECK(std::ranges::equal(s.knots(), std::vector{3, 7}));
  CHECK((agrees(s(5), 5 * std::exp(1)) && agrees(s.values()[1], 7 * std::exp(1))));
}

}  // namespace logarithmic_tests
