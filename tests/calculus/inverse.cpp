// Inverses, roots and extrema.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"
#include "../support/measure.hpp"

namespace inverse_tests {

namespace rs = ratspline;
using namespace support;

namespace {

/// Some number within a few ulps of the inverse, on its interval's scale, has the value.
template <class Curve, class T>
void check_round_trip(const Curve& s, const table<T>& data, dice& roll) {
  std::vector<T> values;
  std::vector<T> expected;
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    const auto [low, high] = std::minmax(data.y[i], data.y[i + 1]);
    for (const T value : probes(roll, low, high)) {
      const T x = s.inverse(value);
      values.push_back(value);
      expected.push_back(x);
      if (value == low || value == high) {
        INSIST(
            x ==
                data.x[static_cast<std::size_t>(std::ranges::find(data.y, value) - data.y.begin())],
            i, value, x);
        continue;
      }
      INSIST(data.x[i] <= x && x <= data.x[i + 1], i, value, x);
      const T reach = 8 * eps<T> * (std::abs(x) + (data.x[i + 1] - data.x[i]));
      const T before = s(std::max(x - reach, data.x[i]));
      const T after = s(std::min(x + reach, data.x[i + 1]));
      const T least = smaller(before, after);
      const T most = larger(before, after);
      INSIST(least - value_noise(data, i) <= value && value <= most + value_noise(data, i), i,
             value, x);
    }
  }
  for (const path& path : paths()) {
    const forced_path force(path.set);
    std::vector<T> out = values;
    REQUIRE_FALSE(would_trap([&] { s.evaluate_inverse(out, out); }));
    REQUIRE(out == expected);
  }
}

}  // namespace

TEMPLATE_TEST_CASE("round trips on hard tables, singly and in batches", "", float, double) {
  using T = TestType;
  for (std::uint64_t seed = 0; seed < seeds(100); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    table<T> data = hard_table<T>(roll, steep<T>);
    std::ranges::sort(data.y);
    if (roll.one_in(2)) std::ranges::reverse(data.y);
    if (!chords_are_below(data, steep<T>)) continue;
    check_round_trip(rs::monotone(data.x, data.y), data, roll);
    if (seed % 2 == 0) check_round_trip(rs::shape_preserving(data.x, data.y), data, roll);
    if (seed % 2 == 1) check_round_trip(rs::pchip(data.x, data.y), data, roll);
  }
}

TEST_CASE("the inverse near an end, in float") {
  const rs::rational_quadratic s{{0.F, 1.F}, {0.F, 0.3F}, rs::slopes::given{20.F, 0.001F}};
  CHECK(std::abs(s.inverse(below(0.3F)) - 0.99997F) < 1e-5F);
}

TEST_CASE("the inverse of a tail keeps its relative accuracy") {
  const auto cubic =
      rs::biased_cubic{{0, 1}, {0, 1}, rs::slopes::given{0, 3}, rs::shape::given{3, 3}};
  CHECK(close(cubic.inverse(1e-240), 1e-80, 1e-14));
  CHECK(close(rs::rational_quadratic{{0, 1}, {0, 1}, rs::slopes::given{0, 1}}.inverse(1e-240),
              1e-120, 1e-14));
}

TEST_CASE("a cubic's inverse is right at any tension, and where the curve is flat") {
  dice roll(1);
  for (std::uint64_t k = 0; k < seeds(300); ++k) {
    // With these parameters the cubic is the rational quadratic, which shares no formula with it.
    const rs::slopes::given slopes{roll.spread(k % 2 == 0 ? 2 : 30),
                                   roll.spread(k % 3 == 0 ? 2 : 30)};
    const rs::rational_quadratic closed{{0, 1}, {0, 1}, slopes};
    const double r = 1 + closed.slopes()[0] + closed.slopes()[1];
    const double value = std::exp(-roll.uniform(0, k % 5 == 0 ? 200 : 3));
    const auto check = [&](const auto& s) {
      const double x = s.inverse(value);
      const double rounding = 16 * eps<double> * (value + (x * closed.derivative(x)));
      INSIST(std::abs(s(x) - value) <= rounding, k, value);
      // The rounding of r alone moves the cubic by up to eps x.
      INSIST(std::abs(closed(x) - value) <= rounding + (2 * eps<double> * x), k, value);
    };
    check(rs::rational_cubic{{0, 1}, {0, 1}, slopes, rs::shape::given{r}});
    check(rs::biased_cubic{{0, 1}, {0, 1}, slopes, rs::shape::given{r, r}});
  }
  const rs::cubic_hermite cube{{-1, 1}, {-1, 1}, rs::slopes::given{3, 3}};
  for (const double value : {-0.9, -1e-3, -1e-9, -1e-14, 0.0, 1e-17, 1e-12, 1e-6, 0.5})
    CHECK(std::abs(std::pow(cube.inverse(value), 3) - value) <= 8 * eps<double>);
}

TEST_CASE("the inverse follows the mode beyond the range") {
  const auto falling = [](rs::outside left, rs::outside right) {
    return rs::monotone({0, 1, 2}, {4, 2, 0}, {left, right});
  };
  const auto s = falling(rs::outside::linear, rs::outside::constant);
  CHECK((s.inverse(6) == -1 && s.inverse(-5) == 2 && std::isnan(s.inverse(std::nan("")))));
  CHECK(std::isnan(falling(rs::outside::nan, rs::outside::nan).inverse(5)));
  CHECK_THROWS_AS(rs::monotone({0, 1, 2}, {0, 1, 1}, {.right = rs::outside::linear}).inverse(2),
                  rs::out_of_domain);

  const auto strict = falling(rs::outside::error, rs::outside::linear);
  std::vector<double> values = even_knots(100, -1, 4);
  values[70] = 5;
  const std::vector<double> before = values;
  try {
    strict.evaluate_inverse(values, values);
    FAIL("nothing was thrown");
  } catch (const rs::out_of_domain& error) {
    CHECK(std::string(error.what()) ==
          "ratspline: values[70] = 5 is outside the curve's range [0, 4]");
  }
  CHECK(values == before);
}

TEST_CASE("a curve that turns says where") {
  check_refusal([] { rs::monotone({0, 1, 2, 7, 8}, {0, 1, 3, 3, 2}).inverse(0.5); },
                rs::cause::wrong_shape, 3,
                "the curve has no inverse: it turns at point 3, where x = 7; use solve");
  const rs::rational_cubic parabola{{-1, 3}, {1, 9}, rs::slopes::given{-2, 6}, rs::shape::given{3}};
  CHECK_THROWS_AS(parabola.inverse(4), rs::invalid_data);
  CHECK(std::abs(parabola.minimum().x) < 1e-15);
}

TEST_CASE("solve counts a knot once, and a level run by its ends") {
  const auto s = rs::monotone({0, 1, 2, 3, 4, 5, 6, 7}, {0, 1, 2, 1, 1, 1, 0, 1},
                              {.left = rs::outside::linear});
  CHECK(s.solve(1) == std::vector<double>{1, 3, 5, 7});
  CHECK(s.solve(2) == std::vector<double>{2});
  CHECK((s.solve(3).empty() && s.solve(std::nan("")).empty()));
  CHECK((s.solve(0.5).size() == 3 && s.solve(-1).size() == 1 &&
         close(s(s.solve(-1)[0]), -1.0, 1e-15)));
  const rs::rational_cubic cubic{
      {-2, 2}, {-6, 6}, rs::slopes::given{11, 11}, rs::shape::given{3}};  // x^3 - x
  const std::vector<double> roots = cubic.solve(0);
  REQUIRE(roots.size() == 3);
  CHECK(std::abs(roots[0] + 1) + std::abs(roots[1]) + std::abs(roots[2] - 1) < 2e-14);
  CHECK(cubic.solve(cubic.maximum(-1, 1).value).size() == 2);
}

TEST_CASE("roots and extrema agree with sampling") {
  for (std::uint64_t seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<> data = rough_table(roll, 3 + roll.below(10), 0.5, false);
    const auto check = [&](const auto& s) {
      const double from = roll.uniform(0, data.x.back() / 2);
      const double to = roll.uniform(from, data.x.back());
      const auto [low, high] = extremes_of(batch_of(s, even_knots(20'001, from, to)));
      const auto least = s.minimum(to, from);
      const auto most = s.maximum(from, to);
      CHECK((least.value <= low + 1e-14 && low - least.value < 1e-5 && s(least.x) == least.value));
      CHECK((most.value >= high - 1e-14 && most.value - high < 1e-5 && s(most.x) == most.value));
      const double value = roll.uniform(low, high);
      const std::vector<double> all = batch_of(s, even_knots(20'001, 0, data.x.back()));
      std::size_t crossings = 0;
      for (std::size_t k = 1; k < all.size(); ++k)
        crossings += (all[k - 1] < value) != (all[k] < value) ? 1U : 0U;
      const std::vector<double> roots = s.solve(value);
      CHECK((roots.size() == crossings && never_falls(roots)));
      for (const double x : roots) CHECK(std::abs(s(x) - value) < 1e-12);
    };
    const rs::slopes::given wild{sampled(data.x, [&](double) { return roll.uniform(-9, 9); }).y};
    check(rs::monotone(data.x, data.y));
    check(rs::rational_cubic{data.x, data.y, wild, rs::shape::given{roll.uniform(0, 9)}});
    check(rs::biased_cubic{data.x, data.y, wild, rs::shape::given{roll.spread(2), roll.spread(2)}});
  }
}

TEST_CASE("extrema are the leftmost, and reach outside the table") {
  const auto s =
      rs::monotone({0, 1, 2, 3}, {0, 2, 2, 1}, {rs::outside::constant, rs::outside::linear});
  CHECK((s.maximum().x == 1 && s.minimum(-5, 3).x == -5 && s.minimum(-5, 9).x == 9));
  const auto wave =
      rs::monotone({0, 1, 3, 4}, {1, 3, 0, 1}, {rs::outside::periodic, rs::outside::periodic});
  CHECK((wave.maximum(10, 1000).x == 13 && wave.minimum(-4.5, -0.5).x == -1 &&
         wave.maximum(7, 8.5).x == 8.5));
  CHECK_THROWS_AS(rs::monotone({0, 1}, {0, 1}).minimum(0, 2), rs::out_of_domain);
}

TEST_CASE("derivatives come together, and in batches, as they do singly") {
  for (std::uint64_t seed = 0; seed < seeds(40); ++seed) {
    dice roll(seed);
    const table<> data = hard_table<double>(roll, steep<double>);
    std::vector<double> queries = probes(roll, data.x);
    queries.insert(queries.begin(), {data.x.front() - 1e9, data.x.back() + 1e9, std::nan("")});
    const auto check = [&](const auto& s) {
      for (const path& path : paths()) {
        const forced_path force(path.set);
        std::vector<double> first(queries.size());
        std::vector<double> second(queries.size());
        s.evaluate_derivative(queries, first);
        s.evaluate_second_derivative(queries, second);
        for (std::size_t i = 0; i < queries.size(); ++i) {
          const rs::derivatives<double> all = s.derivatives(queries[i]);
          INSIST(identical(all.value, s(queries[i])) && identical(all.first, first[i]) &&
                     identical(all.second, second[i]),
                 seed, path.name, i, all.first, first[i], all.second, second[i]);
        }
      }
    };
    check(rs::monotone(data.x, data.y, {rs::outside::linear, rs::outside::nan}));
    check(rs::shape_preserving(data.x, data.y, {rs::outside::constant, rs::outside::linear}));
  }
  SUCCEED();
}

}  // namespace inverse_tests
