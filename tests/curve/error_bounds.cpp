// Measured errors stay under the a-priori bounds.
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/checks.hpp"
#include "../support/measure.hpp"

namespace error_bounds_tests {

namespace rs = ratspline;
using namespace support;
using rs::shape::given;

TEST_CASE("each theorem holds for any parameters, with slopes exact or not") {
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const double k = roll.uniform(0.5, 4);
    const auto f = [k](double x) { return (2 * x) + (std::sin(k * x) / k); };
    const table<> data = sampled(uneven_knots(3 + roll.below(20), roll.uniform(-2, 0), 2), f);
    const double off = seed % 2 == 0 ? 0 : 0.01 * roll.spread(3);
    const rs::slopes::given slopes{
        sampled(data.x, [&](double x) { return 2 + std::cos(k * x) + roll.uniform(-off, off); }).y};
    const rs::derivative_bounds all{3, k, k * k, k * k * k, off};
    const auto check = [&](const auto& s, const rs::derivative_bounds& known) {
      CHECK(largest_error(data.x, s, f) <= rs::error_bound(s, known));
    };
    const double first = roll.spread(4);
    const double second = roll.spread(4);
    check(rs::rational_quadratic{data.x, data.y, slopes}, all);
    check(rs::rational_cubic{data.x, data.y, slopes, given{first - 0.9}}, all);
    check(rs::rational_cubic{data.x, data.y, slopes, given{3 + (first / 1000)}}, all);
    check(rs::tension_cubic{data.x, data.y, slopes, given{1 + (first / 100), 1 + (second / 100)}},
          {.third = all.third, .fourth = all.fourth, .slope_error = off});
    check(rs::weighted_cubic{data.x, data.y, slopes, given{first, second}},
          {.second = k, .slope_error = off});
    check(rs::weighted_cubic{data.x, data.y, slopes, given{first, second, 1.1}}, all);
  }
}

TEST_CASE("a function that is only C1 has a bound from its first derivative alone") {
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const double k = roll.uniform(0.5, 30);
    // f'' is unbounded at each zero, and |f'| <= 1.5 max sqrt|sin| |cos| < 0.94.
    const auto f = [k](double x) { return std::pow(std::abs(std::sin(k * x)), 1.5) / k; };
    const table<> data = sampled(uneven_knots(2 + roll.below(20), roll.uniform(-2, 0), 2), f);
    const double most = roll.spread(4);
    const rs::slopes::given slopes{
        sampled(data.x, [&](double /*x*/) { return roll.uniform(-most, most); }).y};
    const auto check = [&](const auto& s) {
      CHECK(largest_error(data.x, s, f) <= rs::error_bound(s, {.first = 0.94}));
    };
    const double first = roll.spread(4);
    const double second = roll.spread(4);
    check(rs::tension_cubic{data.x, data.y, slopes, given{first, second}});
    check(rs::rational_cubic{data.x, data.y, slopes, given{1 + first}});
    check(rs::weighted_cubic{data.x, data.y, slopes, given{first, second, 1.1}});
  }
}

TEST_CASE("Shrivastava and Joseph's Theorem 2.1 (b) needs t > r, and the library's form does not") {
  // f = 0, with end slopes 1 and -1. For any r and t the error is then x (1 - x), at most 1/4.
  for (const double r : {0.1, 1.0, 10.0}) {
    const rs::tension_cubic s{{0, 1}, {0, 0}, rs::slopes::given{1, -1}, given{r, 1.0}};
    const double published = 1 / (4 * r);
    CHECK(close(s(0.5), 0.25, 1e-15));
    CHECK((published < 0.2) == (r > 1));
    CHECK(close(rs::error_bound(s, {.first = 0}), 0.25, 1e-15));
  }
  const rs::tension_cubic line{{0, 2}, {0, 2}, rs::slopes::given{1, 1}, given{1, 3}};
  CHECK(close(rs::error_bound(line, {.first = 3}), 2 * (3 + 0.25), 1e-15));
}

TEST_CASE("the bounds give the known constants") {
  const rs::rational_cubic hermite{{0, 2}, {0, 1}, rs::slopes::given{0, 0}, given{3}};
  CHECK(close(rs::error_bound(hermite, {.second = 1, .slope_error = 0}), 4.0 / 16, 0.011));
  CHECK(close(rs::error_bound(hermite, {.third = 1, .fourth = 1, .slope_error = 0}), 16.0 / 384,
              1e-12));

  // Delbourgo (1984), section 4.6, gives 0.46e-7 with c = 1/2. On the first interval c is 1.0126.
  constexpr double e = std::numbers::e;
  const table<> data = sampled(even_knots(41, 0, 1), [](double x) { return std::exp(x); });
  const rs::rational_quadratic s{data.x, data.y, rs::slopes::given{data.y}};
  CHECK(close(rs::error_bound(s, {e, e, e, e, 0}) * 1.0126 / 0.5, 0.46e-7, 0.02));
  CHECK(rs::error_bound(s, {e, e, e, e, 0}, 39) < rs::error_bound(s, {e, e, e, e, 0}, 0));
}

TEST_CASE("bounds that are missing or senseless are an error") {
  const auto s = rs::monotone({0, 1, 2}, {0, 1, 4});
  check_refusal([&] { rs::error_bound(s, {1, 1, 1, 1}); }, rs::cause::bad_parameter, 0,
                "no error bound for interval 0 follows from the bounds given; slope_error and all "
                "four derivatives always suffice");
  check_refusal([&] { rs::error_bound(s, {.second = -1}); }, rs::cause::bad_parameter, 0,
                "a bound on a derivative must be finite and not negative, but one is -1");
}

}  // namespace error_bounds_tests
