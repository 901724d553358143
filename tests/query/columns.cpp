// Many columns over one x.
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"

namespace columns_tests {

namespace rs = ratspline;
using namespace support;

TEMPLATE_TEST_CASE("each column gives exactly its own curve's results", "", float, double) {
  using T = TestType;
  dice roll(1);
  for (const std::size_t count : {1U, 3U, 4U, 7U, 8U, 9U, 16U, 21U}) {
    const std::vector<double> knots = uneven_knots(30, -1, 2);
    const std::vector<T> x(knots.begin(), knots.end());
    std::vector<std::vector<T>> ys(count, x);
    for (auto& y : ys) {
      for (T& value : y) value = static_cast<T>(roll.uniform(-5, 5));
    }
    std::vector<T> queries = shuffled(probes(roll, x), roll);
    queries.insert(queries.end(), {T{-2}, T{3}, std::numeric_limits<T>::quiet_NaN()});
    const auto check = [&](const auto& preset) {
      const rs::options sides{rs::outside::linear, rs::outside::constant};
      const rs::columns all{x, ys, preset, sides};
      for (const path& path : paths()) {
        const forced_path force(path.set);
        std::vector<T> rows(queries.size() * count);
        REQUIRE_FALSE(would_trap([&] { all.evaluate(queries, rows); }));
        for (std::size_t c = 0; c < count; ++c) {
          const auto own = preset(x, ys[c], sides);
          std::vector<T> values(count);
          std::vector<T> slopes(count);
          for (std::size_t i = c; i < queries.size(); i += 3) {
            all(queries[i], values);
            all.derivative(queries[i], slopes);
            INSIST(identical(rows[(i * count) + c], own(queries[i])) &&
                       identical(values[c], own(queries[i])) &&
                       identical(slopes[c], own.derivative(queries[i])),
                   count, c, i, path.name);
          }
        }
      }
    };
    check(rs::monotone);
    if constexpr (sizeof(T) == sizeof(double)) check(rs::shape_preserving);
  }
}

TEST_CASE("a batch of columns names the first query outside the table") {
  const std::vector<double> x = uneven_knots(30, 0, 1);
  std::vector<double> queries = even_knots(1200, 0, 1);
  queries[700] = queries[900] = 2;
  for (const std::size_t count : {2U, 8U}) {
    std::vector<double> rows(queries.size() * count);
    try {
      rs::columns(x, std::vector(count, x), rs::monotone).evaluate(queries, rows);
      FAIL("nothing was thrown");
    } catch (const rs::out_of_domain& error) {
      CHECK(std::string(error.what()).starts_with("ratspline: queries[700] = 2 is outside"));
    }
    const rs::columns unbuilt{std::vector<rs::rational_quadratic_curve<>>(count)};
    CHECK_THROWS_AS(unbuilt.evaluate(queries, rows), rs::out_of_domain);
  }
}

TEST_CASE("columns may differ in method, but not in knots") {
  const std::vector<double> x{0, 1, 3};
  using curves = std::vector<rs::rational_cubic_curve<>>;
  const rs::columns mixed{curves{rs::convex(x, {0, 1, 9}), rs::positive(x, {1, 0, 2})}};
  std::array<double, 2> out{};
  mixed(2, out);
  CHECK((mixed.size() == 2 && out[0] == mixed[0](2) && out[1] == mixed[1](2)));
  CHECK_THROWS_AS(mixed(4, out), rs::out_of_domain);
  check_refusal([&] { mixed.evaluate(x, out); }, rs::cause::unequal_lengths, 2,
                "3 queries of 2 columns need 6 results, but the output has room for 2");
  check_refusal([&] { mixed.evaluate({out.data(), 1}, out); }, rs::cause::overlapping_ranges, 0,
                "the output overlaps the queries, starting 0 elements from them");
  check_refusal([&] { rs::columns(curves{rs::convex(x, x), rs::convex({0, 1, 4}, x)}); },
                rs::cause::bad_parameter, 1, "column 1 has other knots than column 0");
}

}  // namespace columns_tests
