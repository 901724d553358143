// Periodic curves.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <optional>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"
#include "../support/estimators.hpp"
#include "../support/measure.hpp"

namespace periodic_tests {

namespace rs = ratspline;
using namespace support;

namespace {

constexpr rs::options periodic{rs::outside::periodic, rs::outside::periodic};

table<> closed_table(dice& roll, std::size_t size) {
  table<> data = rough_table(roll, size, 1, false);
  data.y.back() = data.y.front();
  return data;
}

/// The largest jump in the Order-th derivative at knots [0, count), the seam being knot 0, over 1
/// plus the largest such derivative on either side of them.
template <int Order, class Curve>
double largest_jump(const Curve& s, std::size_t count) {
  const std::size_t last = s.knots().size() - 1;
  double jump = 0;
  double size = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double before =
        i == 0 ? one_sided<Order>(s, last - 1, last) : one_sided<Order>(s, i - 1, i);
    jump = larger(jump, std::abs(one_sided<Order>(s, i, i) - before));
    size = larger(size, std::abs(before));
  }
  return jump / (1 + size);
}

/// A curve with no seam cannot tell where its table starts.
template <class Make>
void check_seamless(const Make& make, std::size_t most_knots = 14) {
  for (std::uint64_t seed = 0; seed < seeds(30); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<> data = closed_table(roll, 2 + roll.below(most_knots));
    const auto s = make(data);
    CHECK((s.slopes().front() == s.slopes().back() && s.corners().empty()));
    CHECK(largest_jump<1>(s, data.x.size() - 1) < 1e-13);
    CHECK(largest_error(data.x, s, make(rotated(data, 1 + roll.below(data.x.size())))) < 1e-9);
  }
}

}  // namespace

TEST_CASE("local slopes match across the seam") {
  for (const auto& [name, policy] : estimators<double>()) {
    INFO(name);
    check_seamless([&slopes = policy](const table<>& data) {
      return rs::rational_quadratic{data.x, data.y, slopes, periodic};
    });
  }
  check_seamless(
      [](const table<>& data) { return rs::shape_preserving(data.x, data.y, periodic); });
  check_seamless(
      [](const table<>& data) { return rs::bounded(data.x, data.y, -100, 100, periodic); });
}

TEST_CASE("global slopes match across the seam") {
  check_seamless([](const table<>& data) { return rs::monotone_c2(data.x, data.y, periodic); });
  check_seamless([](const table<>& data) {
    return rs::rational_quadratic{data.x, data.y, rs::slopes::implicit_average{}, periodic};
  });
  check_seamless(
      [](const table<>& data) { return rs::shape_preserving_c2(data.x, data.y, periodic); }, 6);
  for (std::uint64_t seed = 0; seed < seeds(30); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<> data = closed_table(roll, 3 + roll.below(300));
    CHECK(relative_jump(rs::smooth_c2(data.x, data.y, periodic), true) < 1e-13);
    const auto s = rs::shape_preserving_c2(data.x, data.y, periodic);
    check_monotone(s, data, roll);
    CHECK((s.false_bends().empty() && s.corners().empty()));
    CHECK(largest_jump<1>(s, data.x.size() - 1) < 1e-13);
    const bool turns = (data.chord(0) > 0) != (data.chord(data.x.size() - 2) > 0);
    CHECK((turns || largest_jump<2>(s, 1) < 1e-11));
    CHECK((turns || std::ranges::count(s.curvature_jumps(), 0U) == 0));
  }
}

TEMPLATE_TEST_CASE("queries wrap, alike on every path", "", float, double) {
  using T = TestType;
  using limits = std::numeric_limits<T>;
  const std::vector<T> x{-1, 0, 0.5, 2, 3};
  const auto make = [&] { return rs::monotone(x, std::vector<T>{1, 2, 5, -1, 1}, periodic); };
  const auto s = make();
  for (const T laps : {-100'000.F, -3.F, -1.F, 1.F, 2.F, 1024.F, 100'000.F}) {
    for (const T q : {-1.F, -0.75F, 0.5F, 2.875F}) {
      CHECK(s(q + (4 * laps)) == s(q));
      CHECK(s.derivative(q + (4 * laps)) == s.derivative(q));
    }
  }
  dice roll(1);
  std::vector<T> queries{below(T{-1}),     above(T{3}),        limits::max(),
                         limits::lowest(), limits::infinity(), limits::quiet_NaN()};
  for (int k = 0; k < 1000; ++k)
    queries.push_back(static_cast<T>(roll.uniform(-1, 1) * roll.spread(9)));
  CHECK((std::isnan(s(limits::infinity())) && s(limits::max()) == s(0)));
  check_paths_identical(s, shuffled(queries, roll));
  check_raises_nothing(make, queries);
}

TEST_CASE("one given end sets both, and a convex curve has a corner at its seam") {
  const table<> data{{0, 1, 2, 3}, {1, 2, 0, 1}};
  const rs::rational_quadratic s{
      data.x, data.y, rs::slopes::with_ends{rs::slopes::blended{}, std::nullopt, 3}, periodic};
  CHECK((s.derivative(0) == 3 && s.derivative(3) == 3));
  CHECK(rs::convex({0, 1, 2, 3}, {2, 0, 0, 2}, periodic).corners() == std::vector<std::size_t>{0});
}

TEST_CASE("given end slopes may differ by rounding") {
  const std::vector<double> x = even_knots(13, 0, 2 * std::numbers::pi);
  const rs::slopes::given slopes{sampled(x, [](double at) { return -std::sin(at); }).y};
  const rs::cubic_hermite s{x, sampled(x, [](double at) { return std::cos(at); }).y, slopes,
                            periodic};
  CHECK((s.slopes().front() != s.slopes().back() && std::abs(s(7) - std::cos(7)) < 1e-3));
}

TEST_CASE("what cannot be periodic is an error") {
  check_refusal([] { rs::monotone({0, 1, 2}, {0.0, 1.0, 1e-13}, periodic); },
                rs::cause::not_periodic, 2,
                "a periodic table must end on its first value, but y[0] = 0 and y[2] = 1e-13");
  check_refusal([] { rs::monotone({0, 1}, {0, 0}, {.left = rs::outside::periodic}); },
                rs::cause::bad_parameter, 0,
                "outside::periodic must be chosen for both sides or for neither");
  check_refusal(
      [] {
        rs::rational_quadratic({0, 1, 2, 3}, {1, 2, 0, 1}, rs::slopes::given{1, 0, 0, 2}, periodic);
      },
      rs::cause::not_periodic, 3,
      "a periodic curve needs equal slopes at its ends, but they are given as 1 and 2");
}

}  // namespace periodic_tests
