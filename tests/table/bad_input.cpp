// Every way to misuse a table, slopes or a batch, with its message.
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/checks.hpp"

namespace bad_input_tests {

namespace rs = ratspline;
using namespace support;
using rs::cause;

namespace {

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

void check_table(const table<>& data, cause why, std::size_t index, const std::string& message) {
  check_refusal([&] { rs::monotone(data.x, data.y); }, why, index, message);
}

/// Claims a size that no table may have. Nothing reads its elements.
struct endless {
  static std::istream_iterator<double> begin() { return {}; }
  static std::size_t size() { return std::size_t{1} << 31U; }
};

}  // namespace

TEST_CASE("lengths") {
  check_table({{0, 1, 2}, {0, 1}}, cause::unequal_lengths, 2,
              "x and y must have the same length, but x has 3 values and y has 2");
  check_table({{}, {}}, cause::too_few_points, 0,
              "a curve needs at least two points, but the table has 0");
  check_table({{1}, {1}}, cause::too_few_points, 1,
              "a curve needs at least two points, but the table has 1");
  check_refusal([] { rs::monotone(endless{}, endless{}); }, cause::too_many_points, 2147483647,
                "a table can have at most 2147483647 points, but this one has 2147483648");
  CHECK_THROWS_AS(rs::monotone({1}, {1}), std::invalid_argument);
}

TEST_CASE("order, with indices as given") {
  check_table(
      {{0, 1, 1, 2}, {0, 1, 2, 3}}, cause::repeated_x, 2,
      "x is repeated: x[2] = 1 equals x[1]; use with_jumps for a jump, or tidy to merge the rows");
  check_table(
      {{0.0, -0.0}, {0, 1}}, cause::repeated_x, 1,
      "x is repeated: x[1] = -0 equals x[0]; use with_jumps for a jump, or tidy to merge the rows");
  check_table({{5, 4, 3, 0.1, 0.1}, {0, 1, 2, 3, 4}}, cause::repeated_x, 4,
              "x is repeated: x[4] = 0.1 equals x[3]; use with_jumps for a jump, or tidy to merge "
              "the rows");
  check_table({{0, 2, 1, 3}, {0, 1, 2, 3}}, cause::unordered_x, 2,
              "x is unordered: it increases, but then x[2] = 1 follows x[1] = 2; use tidy to sort "
              "the rows");
  check_table({{3, 2, 1, 4, 0}, {0, 1, 2, 3, 4}}, cause::unordered_x, 3,
              "x is unordered: it decreases, but then x[3] = 4 follows x[2] = 1; use tidy to sort "
              "the rows");
}

TEST_CASE("NaN and infinity, wherever they are and on every path") {
  for (const path& path : paths()) {
    const forced_path force(path.set);
    for (std::size_t i = 0; i < 21; ++i) {
      for (const auto& [bad, text] :
           {std::pair{not_a_number, "nan"}, {inf, "inf"}, {-inf, "-inf"}}) {
        const std::string rest = "[" + std::to_string(i) + "] = " + text + " is not finite";
        const std::vector<double> good = even_knots(21, 0, 1);
        std::vector<double> spoilt = good;
        spoilt[i] = bad;
        check_table({spoilt, good}, cause::not_finite, i, "x" + rest);
        check_table({good, spoilt}, cause::not_finite, i, "y" + rest);
        check_refusal([&] { rs::rational_quadratic(good, good, rs::slopes::given{spoilt}); },
                      cause::not_finite, i, "slope" + rest);
      }
    }
  }
}

TEST_CASE("overflow") {
  check_table({{-1e308, 0, 1e308}, {0, 1, 2}}, cause::overflow, 2,
              "the difference of x[2] = 1e+308 and x[0] = -1e+308 overflows; rescale x");
  check_table({{0, 1}, {-1e308, 1e308}}, cause::overflow, 1,
              "the difference of y[1] = 1e+308 and y[0] = -1e+308 overflows; rescale y");
  check_table({{-1, 0, 1e-200}, {0, 0, 1e200}}, cause::overflow, 2,
              "the slope from point 1 to point 2 overflows: y changes by 1e+200 while x changes by "
              "1e-200; rescale x or y");
}

TEST_CASE("a conversion that merges two x") {
  const std::vector<std::int64_t> stamps{0, 1'700'000'000'000'000'000, 1'700'000'000'000'000'001};
  check_refusal(
      [&] { rs::monotone(stamps, {0, 1, 2}); }, cause::merged_x, 2,
      "converting x to the curve's scalar type merges x[1] = 1700000000000000000 and x[2] "
      "= 1700000000000000001; subtract an origin or use a wider type");
  const std::vector<double> close_together{1, 1.00000001};
  check_refusal([&] { rs::monotone_curve<float>(close_together, close_together); }, cause::merged_x,
                1,
                "converting x to the curve's scalar type merges x[0] = 1 and x[1] = 1.00000001; "
                "subtract an origin or use a wider type");
  check_refusal(
      [] { rs::monotone({0, 7, 7}, {0, 1, 2}); }, cause::repeated_x, 2,
      "x is repeated: x[2] = 7 equals x[1]; use with_jumps for a jump, or tidy to merge the rows");
}

TEST_CASE("given slopes that rule out the shape are an error, never changed") {
  const table<> data{{0, 1, 2, 3}, {0, 1, 3, 3}};
  const auto check = [](const table<>& points, const auto& policy, std::size_t index,
                        const std::string& rest) {
    check_refusal([&] { rs::rational_quadratic(points.x, points.y, policy); },
                  cause::slope_breaks_shape, index, "the given slope" + rest);
  };
  check(data, rs::slopes::given{1, -1, 0, 0}, 1,
        "[1] = -1 rules out a monotone curve: from point 0 to point 1 the data's slope is 1");
  check(data, rs::slopes::given{1.0, 1.0, 1e-300, 0.0}, 2,
        "[2] = 1e-300 rules out a monotone curve: from point 2 to point 3 the data's slope is 0");
  check(data.reversed(), rs::slopes::given{0, 1, 1, 1}, 1,
        "[1] = 1 rules out a monotone curve: from point 0 to point 1 the data's slope is 0");
  check(data, rs::slopes::with_ends{rs::slopes::blended{}, -2, std::nullopt}, 0,
        "[0] = -2 rules out a monotone curve: from point 0 to point 1 the data's slope is 1");
  check(data.reversed(), rs::slopes::with_ends{rs::slopes::blended{}, std::nullopt, -2}, 3,
        "[3] = -2 rules out a monotone curve: from point 2 to point 3 the data's slope is 1");
  check_refusal([&] { rs::rational_quadratic(data.x, data.y, rs::slopes::given{1, 1}); },
                cause::unequal_lengths, 2, "the table has 4 points, but 2 slopes were given");
}

TEST_CASE("options and batch ranges") {
  // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange)
  check_refusal([] { rs::monotone({0, 1}, {0, 1}, {.right = static_cast<rs::outside>(77)}); },
                cause::bad_parameter, 0, "77 is not a value of ratspline::outside");
  const auto s = rs::monotone({0, 1}, {0, 1});
  std::vector<double> numbers(10, 0.25);
  const std::span all(numbers);
  check_refusal([&] { s.evaluate(all.first(3), all.last(4)); }, cause::unequal_lengths, 3,
                "there are 3 queries, but the output has room for 4");
  check_refusal([&] { s.evaluate(all.first(6), all.last(6)); }, cause::overlapping_ranges, 4,
                "the output overlaps the queries, starting 4 elements from them");
  CHECK(numbers == std::vector<double>(10, 0.25));
  CHECK_NOTHROW(s.evaluate(all.last(5), all.first(5)));
}

}  // namespace bad_input_tests
