// What tables and curves say about their own shape.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"

namespace shape_queries_tests {

namespace rs = ratspline;
using namespace support;

namespace {

/// The verdict on the signs of `f` over a fine sample of [0, 1], if they are plain to see.
template <class Verdict, class Function>
void check_against_sampling(Verdict verdict, const Function& f, int& mixed) {
  const auto [low, high] = extremes_of(sampled(even_knots(2001, 0, 1), f).y);
  REQUIRE(low <= high);
  if (std::abs(low) < 1e-3 || std::abs(high) < 1e-3) return;
  const int expected = (high > 0 ? 1 : 0) + (low < 0 ? 2 : 0);
  CHECK(static_cast<int>(verdict) == expected);
  mixed += expected == 3 ? 1 : 0;
}

}  // namespace

TEST_CASE("a table says which shapes it has, and where it first loses the others") {
  const table<> data{{0, 1, 2, 3, 4, 5}, {9, 4, 1, 1, 3, 4}};
  const rs::table_shape shape = rs::shape_of(data.x, data.y);
  CHECK((shape.rising.broken_at == 0U && shape.falling.broken_at == 3U &&
         shape.monotone.broken_at == 3U));
  CHECK((shape.convex.broken_at == 4U && shape.concave.broken_at == 1U));
  const rs::table_shape backwards = rs::shape_of(data.reversed().x, data.reversed().y);
  CHECK((backwards.monotone.broken_at == 3U && backwards.convex.broken_at == 1U &&
         backwards.concave.broken_at == 2U));

  const rs::table_shape square = rs::shape_of({3, 2, 1, 0}, {9, 4, 1, 0});
  CHECK((square.rising && square.monotone && square.convex && !square.falling && !square.concave));
  CHECK_THROWS_AS(rs::shape_of({0, 0}, {1, 2}), rs::invalid_data);
}

TEMPLATE_TEST_CASE("rounding is forgiven, and no more", "", float, double) {
  using T = TestType;
  for (const T origin : {T{0}, T{-7}, T{1000}}) {
    table<T> data;
    for (int i = 0; i < 200; ++i) {
      data.x.push_back(origin + (static_cast<T>(0.1) * static_cast<T>(i)));
      data.y.push_back((static_cast<T>(0.3) * data.x.back()) + static_cast<T>(0.7));
    }
    CHECK((rs::shape_of(data.x, data.y).convex && rs::shape_of(data.x, data.y).concave));
    const auto s = rs::monotone(data.x, data.y);
    CHECK((s.bend(17) == rs::bend::straight && s.false_bends().empty() && s.corners().empty()));
    data.y[150] *= 1 + (30 * std::numeric_limits<T>::epsilon());
    CHECK(!rs::shape_of(data.x, data.y).convex);
  }
}

TEST_CASE("a bend too slow to see between neighbours is still found") {
  const table<> fine = sampled(even_knots(20'000, 1, 2), [](double x) { return std::sqrt(x); });
  const std::vector<float> x(fine.x.begin(), fine.x.end());
  const std::vector<float> y(fine.y.begin(), fine.y.end());
  CHECK((rs::shape_of(x, y).concave && !rs::shape_of(x, y).convex));
}

TEMPLATE_TEST_CASE("a table's shapes agree with the tests' own reading", "", float, double) {
  using T = TestType;
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const bool one_bend = seed % 2 == 0;
    const table<T> data = one_bend ? hard_convex_table<T>(roll) : hard_table<T>(roll, steep<T>);
    const rs::table_shape shape = rs::shape_of(data.x, data.y);
    CHECK(static_cast<bool>(shape.monotone) == is_monotone(data));
    CHECK_FALSE((shape.convex && bends_somewhere(data, T{-1})));
    CHECK_FALSE((shape.concave && bends_somewhere(data, T{1})));
    CHECK((!one_bend || shape.convex || shape.concave));
  }
}

TEST_CASE("corners and false bends are reported where one-sided derivatives show them") {
  std::uint64_t false_bends = 0;
  for (std::uint64_t seed = 0; seed < seeds(100); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<> data = rough_table(roll, 5, 1, true);
    const rs::slopes::harmonic<2> slopes;
    const rs::rational_cubic plain{data.x, data.y, slopes, rs::shape::given{3}};
    CHECK(plain.false_bends().empty() == keeps_every_bend(plain, data));
    false_bends += keeps_every_bend(plain, data) ? 0U : 1U;

    std::vector<double> lambda(4);
    for (double& factor : lambda) factor = roll.one_in(2) ? 1 : 1 + (1e-6 * roll.spread(9));
    const rs::weighted_cubic s{data.x, data.y, slopes, rs::shape::given{0.5, 0.5, lambda}};
    std::vector<std::size_t> measured;
    for (std::size_t i = 1; i < 4; ++i) {
      if (!(std::abs(slope_jump(s, i)) <= corner_noise(s, data, i))) measured.push_back(i);
    }
    CHECK(s.corners() == measured);
  }
  CHECK((false_bends > seeds(10) && false_bends < seeds(90)));
}

TEST_CASE("a curve's trend and bend agree with sampling") {
  int mixed = 0;
  for (std::uint64_t seed = 0; seed < seeds(400); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const double y0 = roll.uniform(-1, 1);
    const double chord = roll.one_in(2) ? 1 : -1;
    const std::vector<double> x{0, 1};
    const std::vector<double> y{y0, y0 + chord};
    const rs::slopes::given slopes{chord * roll.spread(1.5), chord * roll.spread(1.5)};
    const rs::shape::given pair{2 * roll.spread(1.5), 2 * roll.spread(1.5)};
    const auto check = [&](const auto& s) {
      check_against_sampling(s.trend(0), [&](double q) { return s.derivative(q); }, mixed);
      check_against_sampling(s.bend(0), [&](double q) { return s.second_derivative(q); }, mixed);
    };
    check(rs::rational_quadratic{x, y, slopes});
    check(rs::rational_cubic{x, y, slopes, rs::shape::given{roll.uniform(-0.5, 6)}});
    check(rs::biased_cubic{x, y, slopes, pair});
    check(rs::tension_cubic{x, y, slopes, pair});
  }
  CHECK(static_cast<std::uint64_t>(mixed) > seeds(500));
}

TEST_CASE("the quadratic's bend is thesis Theorem 7.1.1") {
  dice roll(1);
  for (int k = 0; k < 2000; ++k) {
    const double a = roll.uniform(0, 1.5);
    const double b = roll.uniform(0.5, 4);
    const bool convex = a + b >= 2 ? a * (a + b - 1) <= 1 : b * (a + b - 1) >= 1;
    const rs::rational_quadratic s{{0, 1}, {0, 1}, rs::slopes::given{a, b}};
    INSIST((s.bend(0) == rs::bend::convex) == convex, a, b);
  }
  SUCCEED();
}

TEST_CASE("a dip too narrow for sampling is found") {
  const rs::rational_cubic s{{0, 1}, {0, 1}, rs::slopes::given{-1e-9, 1.0}, rs::shape::given{1e12}};
  CHECK((s.derivative(1e-15) > 0 && s.trend(0) == rs::trend::mixed));
  const auto level = rs::monotone({0, 1}, {2, 2});
  CHECK((level.trend(0) == rs::trend::level && level.bend(0) == rs::bend::straight));
  check_refusal([&] { level.trend(1); }, rs::cause::bad_parameter, 1,
                "there is no interval 1: the curve has 1");
}

TEST_CASE("a wrong bend within the last digit of subnormal slopes is not reported") {
  const float unit = std::numeric_limits<float>::denorm_min();
  const auto bend = [&](float r) {
    return rs::rational_cubic{{0.0F, 1.0F},
                              {0.0F, 248 * unit},
                              rs::slopes::given{118 * unit, 2062 * unit},
                              rs::shape::given{r}}
        .bend(0);
  };
  // These slopes need r = 14.95, and one that was half a unit lower would need 14.90.
  CHECK(bend(14.91F) == rs::bend::convex);
  CHECK(bend(10) == rs::bend::mixed);
}

TEST_CASE("jumps in curvature are reported where they are") {
  const table<> cubic = sampled({0, 1, 2, 4, 5}, [](double x) { return x * x * x; });
  const auto hermite = [&](const std::vector<double>& slopes) {
    return rs::rational_cubic{cubic.x, cubic.y, rs::slopes::given{slopes}, rs::shape::given{3}};
  };
  CHECK(hermite({0, 3, 12, 48, 75}).curvature_jumps().empty());
  CHECK(hermite({0, 3, 12, 48, 75.00001}).curvature_jumps() == std::vector<std::size_t>{3});
}

}  // namespace shape_queries_tests
