// The interval lookup, against the standard library's binary search.
#include <algorithm>
#include <cfenv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>
#include <ratspline/detail/axis/locator.hpp>
#include <ratspline/detail/axis/period.hpp>
#include "../support/catch.hpp"
#include "../support/tables.hpp"

namespace lookup_tests {

using namespace support;
using locator = ratspline::detail::locator<>;
using firmware_locator = ratspline::detail::bisecting_locator<std::dynamic_extent>;

namespace {

template <class Locator, class T>
void check_lookup(const Locator& lookup, const std::vector<T>& knots,
                  const std::vector<T>& queries) {
  for (const T x : queries) {
    const auto expected =
        static_cast<std::size_t>(std::ranges::upper_bound(knots, x) - knots.begin()) - 1;
    INSIST(lookup.find(std::span<const T>(knots), x) == expected, x, expected);
    std::size_t guess = 0;
    INSIST(!lookup.guess(x, guess) || guess + 1 < knots.size(), x, guess);
  }
  SUCCEED();
}

/// The share of queries, spread evenly over the intervals, that the constant-time guess gets wrong.
double wrong_guesses(const std::vector<double>& knots) {
  const locator lookup{std::span<const double>(knots)};
  dice roll(7);
  double wrong = 0;
  constexpr int count = 20'000;
  for (int k = 0; k < count; ++k) {
    const std::size_t i = roll.below(knots.size() - 1);
    std::size_t guess = 0;
    wrong += lookup.guess(roll.uniform(knots[i], knots[i + 1]), guess) && guess == i ? 0 : 1;
  }
  return wrong / count;
}

}  // namespace

TEMPLATE_TEST_CASE("the lookup is exact on hard knots", "", float, double, long double) {
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const auto knots = hard_knots<TestType>(roll, 2 + roll.below(300));
    const auto queries = probes(roll, knots);
    check_lookup(locator{std::span<const TestType>(knots)}, knots, queries);
    check_lookup(firmware_locator{std::span<const TestType>(knots)}, knots, queries);
  }
}

TEST_CASE("the lookup is exact at either zero, and after the rounding mode changes") {
  for (const auto& knots :
       {std::vector{0.0, 1.0, 2.0}, {-0.0, 1.0, 2.0}, {-2.0, -1.0, -0.0}, {-1.0, 0.0, 1.0}}) {
    check_lookup(locator{std::span<const double>(knots)}, knots, {0.0, -0.0});
  }
  dice roll(3);
  const std::vector<double> knots = even_knots(129, -0.1, 12.7);
  const locator lookup{std::span<const double>(knots)};
  const std::vector<double> queries = probes(roll, knots);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TONEAREST}) {
    std::fesetround(mode);
    check_lookup(lookup, knots, queries);
  }
}

TEST_CASE("ordinary knots are found in constant time") {
  for (const std::size_t size : {16U, 1000U, 1400U, 100'000U}) {
    CAPTURE(size);
    const auto mapped = [&](double low, double high, double (*f)(double)) {
      return sampled(uneven_knots(size, low, high), f).y;
    };
    CHECK(wrong_guesses(even_knots(size, -5, 17)) < 0.01);
    CHECK(wrong_guesses(uneven_knots(size, 1e18, 2e18)) < 0.01);
    CHECK(wrong_guesses(mapped(-6, 6, [](double t) { return std::pow(10, t); })) < 0.01);
    CHECK(wrong_guesses(mapped(-6, 6, [](double t) { return -std::pow(10, -t); })) < 0.01);
    CHECK(wrong_guesses(mapped(0, 20, [](double t) { return 1 - std::exp(-t); })) < 0.01);
    CHECK(wrong_guesses(mapped(-9, 9, [](double t) { return 100 + std::sinh(t); })) < 0.1);
  }
}

TEST_CASE("the remainder that firmware uses is std::fmod") {
  dice roll(5);
  for (std::uint64_t trial = 0; trial < seeds(3000); ++trial) {
    const auto any_size = [&] {  // few digits give ties, and the least exponents subnormals
      return std::ldexp(static_cast<float>(1 + roll.below(trial % 2 == 0 ? 7 : 16'777'215)),
                        static_cast<int>(roll.below(254)) - 149);
    };
    const float length = roll.one_in(2) ? any_size() : -any_size();
    const float period = any_size();
    INSIST(ratspline::detail::remainder_by_halving(length, period) == std::fmod(length, period),
           length, period);
  }
  SUCCEED();
}

}  // namespace lookup_tests
