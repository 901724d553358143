// Tables as rows, untidy tables, and the short calls.
#include <array>
#include <chrono>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <list>
#include <map>
#include <tuple>
#include <utility>
#include <vector>
#include <ratspline/presets.hpp>
#include <ratspline/tidy.hpp>
#include "../support/checks.hpp"

namespace rows_tests {

namespace rs = ratspline;
using namespace support;
using numbers = std::vector<double>;

TEST_CASE("a preset takes rows") {
  const double expected = rs::monotone({0, 1, 3}, {0, 1, 9})(2);
  CHECK(rs::monotone(std::map<int, double>{{3, 9}, {0, 0}, {1, 1}})(2) == expected);
  CHECK(rs::monotone(std::list<std::tuple<int, int>>{{0, 0}, {1, 1}, {3, 9}})(2) == expected);
  CHECK(rs::monotone(std::vector<std::array<double, 2>>{{0, 0}, {1, 1}, {3, 9}})(2) == expected);
  CHECK(rs::monotone({{0, 0}, {1, 1.0}, {3, 9}})(2) == expected);
  const std::vector<std::pair<double, double>> rows{{0, 1}, {1, 3}};
  CHECK(rs::monotone(rows, rs::outside::linear)(2) == 5);
  CHECK(rs::bounded(rows, 0, 3, {.right = rs::outside::constant})(2) == 3);
  STATIC_REQUIRE(
      std::same_as<decltype(rs::monotone(std::map<float, float>{})), rs::monotone_curve<float>>);
  STATIC_REQUIRE(!std::invocable<decltype(rs::monotone), std::vector<std::array<double, 3>>>);
  const std::map<std::int64_t, double> stamps{{1LL << 60, 0}, {(1LL << 60) + 1, 1}};
  CHECK_THROWS_AS(rs::monotone(stamps), rs::invalid_data);
}

TEST_CASE("one mode is for both sides, and a braced list is still options") {
  const numbers x{0, 1};
  CHECK(rs::monotone(x, x, rs::outside::linear).evaluate({-1, 2}) == numbers{-1, 2});
  const auto left_only = rs::monotone(x, x, {rs::outside::linear});
  CHECK(left_only.evaluate(std::list{-1, 1}) == numbers{-1, 1});
  CHECK_THROWS_AS(left_only(2), rs::out_of_domain);
  CHECK_THROWS_AS(rs::monotone(x, x, {})(-1), rs::out_of_domain);
  CHECK_THROWS_AS(rs::monotone({}, {}), rs::invalid_data);
}

TEST_CASE("a volatile number is a query") {
  const auto s = rs::monotone({0, 2}, {0, 4});
  const volatile double reading = 1;
  auto at = s.cursor();
  CHECK((s(reading) == 2 && s.derivative(reading) == 2 && s.second_derivative(reading) == 0));
  CHECK((at(reading) == 2 && at.derivative(reading) == 2 && at.second_derivative(reading) == 0));
  CHECK((s.derivatives(reading).value == 2 && s.integral(0, reading) == s.integral(0, 1)));
  CHECK((s.inverse(reading) == 0.5 && s.solve(reading) == numbers{0.5}));
  CHECK((s.minimum(reading, 2).value == 2 && s.maximum(0, reading).value == 2));
  static constexpr rs::monotone_curve<float, 2> fixed{{0, 2}, {0, 4}};
  volatile float sensor = 1;
  CHECK((fixed(sensor) == 2 && fixed.cursor()(sensor) == 2 && s(sensor) == 2));
}

TEST_CASE("tidy sorts, drops and averages, and counts each") {
  const double nan = std::nan("");
  const auto t = rs::tidy({3, 1, nan, 2, 1, 5, 1}, {9, 1, 7, 4, 2, nan, 6});
  CHECK((t.x == numbers{1, 2, 3} && t.y == numbers{3, 4, 9}));
  CHECK((t.unordered == 2 && t.dropped == 2 && t.merged == 2));
  const auto equal = rs::tidy({0, 0, 0, 1, 1}, {0.1, 0.1, 0.1, 0x1.8p1023, 0x1p1023});
  CHECK(equal.y == numbers{0.1, 0x1.4p1023});
  CHECK(rs::tidy({nan}, {1}).x.empty());
  CHECK_THROWS_AS(rs::tidy({1, 2}, {1}), rs::invalid_data);
  using tick = std::chrono::nanoseconds;
  const tick late{1LL << 60};
  const auto timed =
      rs::tidy(std::vector<std::pair<tick, int>>{{late + tick{1}, 1}, {late, 2}, {late, 3}});
  CHECK((timed.x == std::vector{late, late + tick{1}} && timed.y == numbers{2.5, 1}));
}

TEST_CASE("tidy agrees with a map") {
  for (std::uint64_t seed = 0; seed < seeds(70); ++seed) {
    dice roll(seed);
    table<> data;
    std::map<double, std::pair<double, double>> sums;
    while (data.x.size() < seed % 70) {
      data.x.push_back(std::round(roll.uniform(-15, 15)));
      data.y.push_back(std::round(roll.uniform(-99, 99)));
      sums[data.x.back()].first += data.y.back();
      sums[data.x.back()].second += 1;
    }
    table<> expected;
    for (const auto& [x, sum] : sums) {
      expected.x.push_back(x);
      expected.y.push_back(sum.first / sum.second);
    }
    const auto t = rs::tidy(data.x, data.y);
    CHECK((t.x == expected.x && t.y == expected.y && t.merged == data.x.size() - sums.size()));
  }
}

}  // namespace rows_tests
