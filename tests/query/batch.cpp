// Single, cursor and batch evaluation agree to the bit on every instruction set.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/checks.hpp"

namespace batch_tests {

namespace rs = ratspline;
using namespace support;

TEST_CASE("the widest instruction set is chosen with no compiler flag") {
  CHECK(rs::detail::active_instruction_set() == paths().front().set);
#if defined(__aarch64__) && defined(RATSPLINE_SIMD)
  CHECK(paths().front().name == "NEON");
#elif defined(__x86_64__) && defined(RATSPLINE_SIMD)
  CHECK((paths().size() > 1) == (__builtin_cpu_supports("avx2") != 0));
#endif
}

TEMPLATE_TEST_CASE("paths agree on hard tables, for queries in any order", "", float, double) {
  using limits = std::numeric_limits<TestType>;
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const auto data = hard_table<TestType>(roll);
    const auto side = [&] { return static_cast<rs::outside>(1 + roll.below(3)); };
    const auto s = rs::monotone(data.x, data.y, {side(), side()});
    auto queries = probes(roll, data.x);
    check_paths_identical(s, queries);
    std::ranges::reverse(queries);
    check_paths_identical(s, queries);
    for (int k = 0; k < 10; ++k) {
      const auto reach = (data.x.back() - data.x.front()) * static_cast<TestType>(roll.spread(8));
      queries.insert(queries.end(), {data.x.front() - reach, data.x.back() + reach});
    }
    queries.insert(queries.end(), {below(data.x.front()), above(data.x.back()), limits::infinity(),
                                   -limits::infinity(), limits::quiet_NaN(), -limits::quiet_NaN()});
    check_paths_identical(s, shuffled(queries, roll));
  }
}

TEMPLATE_TEST_CASE("paths agree on sweeps of any density, and on large tables", "", float, double) {
  for (const std::size_t size : {2U, 17U, 18U, 33U, 34U, 300U, 200'000U}) {
    const table<> data =
        sampled(uneven_knots(size, -1, 3), [](double x) { return std::sin(5 * x); });
    const std::vector<TestType> x(data.x.begin(), data.x.end());  // rounding these is harmless here
    const rs::monotone_curve<TestType> s(x, data.y);
    for (const std::size_t count : {700U, 5000U, 30'000U}) {
      CAPTURE(size, count);
      const std::vector<double> sweep = even_knots(count, -1, 3);
      const std::vector<TestType> queries(sweep.begin(), sweep.end());
      dice roll(size);
      check_paths_identical(s, queries);
      check_paths_identical(s, std::vector<TestType>(queries.rbegin(), queries.rend()));
      check_paths_identical(s, shuffled(queries, roll));
    }
  }
}

TEMPLATE_TEST_CASE("every path builds the same curve", "", float, double) {
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    dice roll(seed);
    const auto data = hard_table<TestType>(roll);
    const auto queries = probes(roll, data.x);
    const auto expected = rs::monotone(data.x, data.y);
    for (const path& path : paths()) {
      CAPTURE(seed, path.name);
      const forced_path force(path.set);
      const auto s = rs::monotone(data.x, data.y);
      REQUIRE(std::ranges::equal(s.slopes(), expected.slopes()));
      REQUIRE(batch_of(s, queries) == batch_of(expected, queries));
    }
  }
}

TEST_CASE("a batch of any length and alignment writes only its own range") {
  const auto s = rs::monotone({0, 1, 3, 4}, {0, 2, 3, 9});
  const std::vector<double> queries = even_knots(90, 0, 4);
  for (const path& path : paths()) {
    const forced_path force(path.set);
    for (std::size_t first = 0; first < 9; ++first) {
      for (std::size_t count = 0; count < 80; ++count) {
        std::vector<double> out(queries.size(), -1);
        s.evaluate(std::span(queries).subspan(first, count), std::span(out).subspan(first, count));
        for (std::size_t i = 0; i < out.size(); ++i) {
          INSIST(out[i] == (i >= first && i < first + count ? s(queries[i]) : -1), path.name, first,
                 count, i);
        }
      }
    }
  }
  SUCCEED();
}

TEST_CASE("a cursor gives the curve's derivatives") {
  const table<> data = thesis_tables()[0];
  const auto s = rs::monotone(data.x, data.y);
  auto at = s.cursor();
  for (const double x : even_knots(61, 0, 15)) {
    CHECK(at.derivative(x) == s.derivative(x));
    CHECK(at.second_derivative(x) == s.second_derivative(x));
  }
}

TEMPLATE_TEST_CASE("batches agree on clustered knots, and exactly on the knots", "", float,
                   double) {
  dice roll(5);
  table<TestType> data{{-300}, {0}};
  while (data.x.size() < 400) {
    const double width = roll.one_in(40) ? 70 : 0.01 * roll.spread(2);
    data.x.push_back(data.x.back() + static_cast<TestType>(width));
    data.y.push_back(static_cast<TestType>(roll.uniform(-1, 1)));
  }
  const auto s = rs::monotone(data.x, data.y);
  check_paths_identical(s, shuffled(probes(roll, data.x), roll));
  for (const path& path : paths()) {
    const forced_path force(path.set);
    std::vector<TestType> slopes(data.x.size());
    s.evaluate_derivative(data.x, slopes);
    CHECK((batch_of(s, data.x) == data.y && std::ranges::equal(slopes, s.slopes())));
  }
}

TEMPLATE_TEST_CASE("batches agree on large crowds of knots", "", float, double) {
  dice roll(9);
  for (const bool resonances : {false, true}) {
    const std::vector<TestType> x = crowded_knots<TestType>(roll, resonances);
    std::vector<TestType> y(x.size());
    for (TestType& value : y) value = static_cast<TestType>(roll.uniform(-1, 1));
    const auto s = rs::monotone(x, y, {rs::outside::linear, rs::outside::linear});
    std::vector<TestType> queries = probes(roll, x);
    queries.insert(queries.end(), {x.front() - 1, x.back() + 1, TestType(-1e9), TestType(1e9)});
    check_paths_identical(s, shuffled(queries, roll));
  }
}

}  // namespace batch_tests
