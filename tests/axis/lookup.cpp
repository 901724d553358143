// The interval lookup, against the standard library's binary search.
#include <algorithm>
#include <cfenv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>
#include <ratspline/detail/axis/locator.hpp>
#include "../support/catch.hpp"
#include "../support/tables.hpp"

namespace lookup_tests {

using namespace support;
using locator = ratspline::detail::locator<>;

namespace {

template <class T>
void check_lookup(const locator& lookup, const std::vector<T>& knots,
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
    check_lookup(locator{std::span<const TestType>(knots)}, knots, probes(roll, knots));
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

}  // namespace lookup_tests
