// Tables in which an x given twice is a jump.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>
#include <ratspline/adapters/any_curve.hpp>
#include <ratspline/adapters/logarithmic.hpp>
#include <ratspline/adapters/with_jumps.hpp>
#include <ratspline/presets.hpp>
#include "../support/adapters.hpp"

namespace with_jumps_tests {

namespace rs = ratspline;
using namespace support;
using numbers = std::vector<double>;

TEST_CASE("each side of a jump is the curve of its own rows") {
  for (std::uint64_t seed = 0; seed < seeds(6); ++seed) {
    dice roll(seed);
    table<> data;
    std::vector<table<>> sides(1 + (seed % 6));
    for (table<>& side : sides) {
      side.x = {data.x.empty() ? 0 : data.x.back()};
      for (std::size_t n = 1 + roll.below(5); n > 0; --n)
        side.x.push_back(side.x.back() + roll.spread(2));
      side = sampled(side.x, [&](double) { return std::round(roll.uniform(0, 5)); });
      data.x.insert(data.x.end(), side.x.begin(), side.x.end());
      data.y.insert(data.y.end(), side.y.begin(), side.y.end());
    }
    const table<> given = seed % 2 == 0 ? data : data.reversed();
    auto s =
        rs::with_jumps(rs::monotone)(given.x, given.x, {rs::outside::zero, rs::outside::linear});
    s.refit(given.y);
    CHECK((std::ranges::equal(s.knots(), data.x) && std::ranges::equal(s.values(), data.y)));
    double area = 0;
    for (const table<>& side : sides) {
      const auto own = rs::monotone(side.x, side.y);
      area += own.integral(side.x.front(), side.x.back());
      for (const double x : probes(roll, side.x)) {
        INSIST(x == side.x.back() || (s(x) == own(x) && s.derivative(x) == own.derivative(x)), seed,
               x);
      }
    }
    CHECK(agrees(s.integral(-1, data.x.back()), area));
    numbers queries = probes(roll, data.x);
    queries.insert(queries.begin(), {-1, 1e3});
    check_paths_identical(s, queries);
    check_paths_identical(s, shuffled(queries, roll));
  }
}

TEST_CASE("an absorption edge, with the adapters nested either way") {
  // x^-3 below the edge at 10, and five times that above it.
  const numbers x{1, 4, 10, 10, 30, 100};
  const numbers y{1, 1.0 / 64, 1e-3, 5e-3, 5.0 / 27000, 5e-6};
  const auto check = [&](const auto& s) {
    CHECK((s(10) == 5e-3 && agrees(s(below(10.0)), 1e-3) && agrees(s(20), 5.0 / 8000)));
    CHECK(agrees(s.integral(2, HUGE_VAL), 0.125 + (4 * 0.005)));
    const numbers roots = s.solve(2e-3);
    REQUIRE(roots.size() == 2);
    CHECK((agrees(roots[0], std::cbrt(500)) && agrees(roots[1], std::cbrt(2500))));
    CHECK((s.maximum(9, 20).x == 10 && s.maximum(9, 20).value == 5e-3));
    CHECK((s.minimum(9, 11).x == 10 && s.minimum(9, 11).value == 1e-3));
    CHECK(s.minimum(10, 11).x == 11);
    CHECK((s.trend(2) == rs::trend::rising && s.trend(3) == rs::trend::falling));
    CHECK(s.corners() == std::vector<std::size_t>{3});
    CHECK_THROWS_AS(s.inverse(0.1), rs::invalid_data);
    dice roll(1);
    check_paths_identical(s, even_knots(2100, 0.5, 110));
    check_paths_identical(s, shuffled(probes(roll, x), roll));
  };
  const auto s = rs::with_jumps(rs::log_log(rs::monotone))(x, y, rs::outside::linear);
  check(s);
  check_adapter_batches(s, even_knots(99, 2, 100));
  check(rs::log_log(rs::with_jumps(rs::monotone))(x, y, rs::outside::linear));
}

TEST_CASE("batches over sides of any_curve give the single results, whatever each side holds") {
  const numbers x{1, 2, 3, 3, 4, 4, 5, 6, 9};
  const numbers y{1, 2, 2.5, 7, 5, 1, 1, 8, 20};
  dice roll(3);
  for (const std::size_t logarithmic_size : {0U, 2U, 3U}) {
    const auto method = [=](const numbers& u, const numbers& v, const rs::options& modes) {
      return u.size() == logarithmic_size ? rs::any_curve(rs::log_log(rs::monotone)(u, v, modes))
                                          : rs::any_curve(rs::monotone(u, v, modes));
    };
    auto s = rs::with_jumps(method)(x, x, {rs::outside::linear, rs::outside::zero});
    s.refit(y);
    CHECK(s.evaluate(numbers(16, 3)) == numbers(16, 7));
    numbers queries = probes(roll, x);
    queries.insert(queries.end(), {0.5, 10});
    check_adapter_batches(s, shuffled(queries, roll));
  }
}

TEST_CASE("a batch crosses a jump that is too high for any chord") {
  const auto s = rs::with_jumps(rs::monotone)({0, 1, 1, 2}, {-1e308, -1e308, 1e308, 1e308});
  const numbers queries = even_knots(33, 0, 2);
  const numbers values = s.evaluate(queries);
  for (std::size_t i = 0; i < values.size(); ++i)
    CHECK(values[i] == (queries[i] < 1 ? -1e308 : 1e308));
}

TEST_CASE("the inverse of a value that is jumped over is the jump") {
  const auto s = rs::with_jumps(rs::monotone)({0, 1, 1, 2}, {0, 1, 3, 5}, rs::outside::linear);
  numbers values{-1, 0.5, 1, 2, 3, 4, 7};
  s.evaluate_inverse(values, values);
  CHECK(values == numbers{-1, 0.5, 1, 1, 1, 1.5, 3});
  CHECK((s.solve(2).empty() && s.solve(1) == numbers{1}));
}

TEST_CASE("a batch of inverses gives the single results, rising or falling") {
  table<> data{{1, 2, 3, 3, 4, 5, 6, 6, 9}, {1, 2, 2.5, 4, 5, 5, 7, 7, 20}};
  dice roll(2);
  for (int pass = 0; pass < 2; ++pass, std::ranges::reverse(data.y)) {
    const auto s = rs::with_jumps(rs::log_log(rs::monotone))(data.x, data.y, rs::outside::constant);
    numbers values = shuffled(probes(roll, numbers{0.5, 1, 2, 2.5, 4, 5, 7, 20, 21}), roll);
    values.push_back(std::nan(""));
    for (const double value : even_knots(1100, 8, 19)) values.push_back(value);
    numbers roots = values;
    REQUIRE_FALSE(would_trap([&] { s.evaluate_inverse(roots, roots); }));
    for (std::size_t i = 0; i < values.size(); ++i)
      INSIST(identical(roots[i], s.inverse(values[i])), pass, i, values[i]);
    CHECK(agrees(s(roots.back()), 19));
  }
  numbers values(600, 3);
  values[550] = 30;
  const auto strict = rs::with_jumps(rs::monotone)(data.x, data.y);
  CHECK(domain_error_of([&] { strict.evaluate_inverse(values, values); }) ==
        "ratspline: values[550] = 30 is outside the curve's range [1, 20]");
  CHECK(values[0] == 3);
}

TEST_CASE("a periodic table with jumps has one at its seam too") {
  const auto wave = rs::with_jumps(rs::monotone)({0, 1, 1, 3}, {5, 5, 0, 2}, rs::outside::periodic);
  CHECK((wave(6.5) == 5 && wave(-1) == 1 && wave(7) == 0 && wave.integral(-3, 7) == 26));
  CHECK(wave.corners() == std::vector<std::size_t>{0, 2});
  CHECK((wave.maximum(5, 6.5).x == 6 && wave.maximum(5, 6.5).value == 5));
}

TEST_CASE("errors with jumps count the rows of the whole table") {
  const auto method = rs::with_jumps(rs::monotone);
  check_refusal([&] { method({0, 1, 1, 1, 2}, {0, 1, 2, 3, 4}); }, rs::cause::repeated_x, 3,
                "x[3] = 1 is given three times, but a jump has only two values");
  check_refusal([&] { method({0, 1, 1}, {0, 1, 2}); }, rs::cause::too_few_points, 2,
                "the jump at x[2] = 1 has only one point on its outer side; drop that point, and "
                "choose a mode such as outside::zero");
  check_refusal([&] { method({0, 1, 1, 2}, {0, 1, 2, HUGE_VAL}); }, rs::cause::not_finite, 3,
                "y[3] = inf is not finite");
  CHECK_THROWS_AS(method({0, 2, 2, 1}, {0, 1, 2, 3}), rs::invalid_data);
  CHECK_THROWS_AS(method(numbers{}, numbers{}), rs::invalid_data);
  const auto nested = rs::with_jumps(rs::log_log(rs::monotone));
  check_refusal([&] { nested({1, 2, 2, 3}, {1, 2, 3, 0}); }, rs::cause::wrong_shape, 3,
                "counting from point 2: y[1] = 0 is not positive, so it has no logarithm");
  auto s = nested({1, 2, 2, 3}, {1, 2, 3, 4});
  check_refusal([&] { s.refit({9, 8, 7, 0}); }, rs::cause::wrong_shape, 3,
                "counting from point 2: y[1] = 0 is not positive, so it has no logarithm");
  CHECK((s(1) == 1 && s(3) == 4));
}

}  // namespace with_jumps_tests
