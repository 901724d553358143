// The C2 splines for given parameters, and the solver under them.
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"
#include "../support/measure.hpp"

#ifdef RATSPLINE_HAVE_GSL
#include <gsl/gsl_spline.h>
#endif

namespace c2_linear_tests {

namespace rs = ratspline;
using namespace support;
using rs::shape::given;
using rs::slopes::c2;
using rs::slopes::natural;
using rs::slopes::with_ends;

namespace {

constexpr rs::options periodic{rs::outside::periodic, rs::outside::periodic};

std::vector<double> random_parameters(dice& roll, std::size_t count, double centre) {
  std::vector<double> values(count);
  for (double& value : values) value = centre * roll.spread(1);
  return values;
}

void check_every_form(std::uint64_t seed) {
  CAPTURE(seed);
  dice roll(seed);
  table<> data = rough_table(roll, 3 + roll.below(20), 1, false);
  data.y.back() = data.y.front();
  const bool reversed = roll.one_in(2);
  if (reversed) data = data.reversed();
  const std::size_t count = data.x.size() - 1;
  const auto check = [&](const auto& make) {
    const auto estimated =
        make(with_ends{c2{}, std::optional<double>{}, std::optional<double>{}}, rs::options{});
    check_c2(estimated);
    CHECK((estimated.convergence().rounds == 1 && estimated.convergence().residual < 1e-14));
    const auto mixed = make(with_ends{c2{}, 0.25, natural}, rs::options{});
    check_c2(mixed);
    CHECK(mixed.derivative(data.x.front()) == 0.25);
    CHECK(std::abs(mixed.second_derivative(data.x.back())) <=
          (reversed ? curvature_noise(mixed, 0, 0) : curvature_noise(mixed, count - 1, count)));
    const auto closed =
        make(with_ends{c2{}, std::optional<double>{}, std::optional<double>{}}, periodic);
    check_c2(closed);
    CHECK(jump_over_noise(closed, 0) <= 1);
    CHECK(std::abs(one_sided<1>(closed, 0, 0) - one_sided<1>(closed, count - 1, count)) <=
          slope_noise(closed, 0) + slope_noise(closed, count - 1));
    CHECK(closed.corners().empty());
  };
  const given one{random_parameters(roll, count, 7)};
  const given large{random_parameters(roll, count, 7), random_parameters(roll, count, 7)};
  const given small{random_parameters(roll, count, 0.3), random_parameters(roll, count, 0.3)};
  check([&](const auto& ends, rs::options sides) {
    return rs::rational_cubic{data.x, data.y, ends, one, sides};
  });
  check([&](const auto& ends, rs::options sides) {
    return rs::biased_cubic{data.x, data.y, ends, large, sides};
  });
  check([&](const auto& ends, rs::options sides) {
    return rs::tension_cubic{data.x, data.y, ends, large, sides};
  });
  check([&](const auto& ends, rs::options sides) {
    return rs::weighted_cubic{data.x, data.y, ends, small, sides};
  });
}

template <class Shape>
concept solvable =
    requires(std::vector<double> x, Shape rule) { rs::rational_cubic{x, x, c2{}, rule}; };

template <class Policy>
concept has_natural_ends = requires(Policy policy) { with_ends{policy, natural, natural}; };

}  // namespace

TEST_CASE("the solver pivots, and solves cyclic systems of any size") {
  rs::detail::tridiagonal<double> solver;
  dice roll(1);
  for (std::size_t size = 1; size < 40; ++size) {
    for (const bool cyclic : {false, true}) {
      std::vector<rs::detail::equation<double>> rows(size);
      for (auto& row : rows)
        row = {roll.spread(1), size % 2 == 0 ? 0 : roll.uniform(-1, 1), -roll.spread(1),
               roll.uniform(-1, 1)};
      std::vector<double> x(size);
      REQUIRE(solver.solve(std::span(x), cyclic, [&](std::size_t i) { return rows[i]; }) == size);
      for (std::size_t i = 0; i < size; ++i) {
        const double below = cyclic || i > 0 ? rows[i].below * x[(i + size - 1) % size] : 0;
        const double above = cyclic || i + 1 < size ? rows[i].above * x[(i + 1) % size] : 0;
        INSIST(std::abs(below + (rows[i].diagonal * x[i]) + above - rows[i].right) <
                   1e-13 * (1 + std::abs(below) + std::abs(above)),
               size, cyclic, i);
      }
    }
  }
}

TEST_CASE("every form is C2 for any parameters and any ends") {
  for (std::uint64_t seed = 0; seed < seeds(100); ++seed) check_every_form(seed);
}

// The terms of s'' at the natural end are about 1e4 here, so their rounding leaves it above 1e-12.
TEST_CASE("a natural end of a steep, tense piece is natural to the rounding of its terms") {
  check_every_form(5211);
  check_every_form(7740);
}

TEST_CASE("the plain spline reproduces a cubic, and very high tension still solves") {
  const auto f = [](double x) { return (x * x * x) - x; };
  const auto [x, y] = sampled(uneven_knots(9, -1, 2), f);
  CHECK(largest_error(x, rs::rational_cubic{x, y, c2{}, given{3}}, f) < 1e-14);
  CHECK(relative_jump(rs::rational_cubic{x, y, c2{}, given{1e200}}) < 1e-14);
}

#ifdef RATSPLINE_HAVE_GSL
TEST_CASE("natural and periodic splines match GSL's") {
  dice roll(5);
  table<> data = rough_table(roll, 17, 1, false);
  data.y.back() = data.y.front();
  const auto check = [&](const gsl_interp_type* type, const auto& s) {
    gsl_spline* const peer = gsl_spline_alloc(type, data.x.size());
    gsl_spline_init(peer, data.x.data(), data.y.data(), data.x.size());
    CHECK(largest_error(data.x, s, [&](double x) { return gsl_spline_eval(peer, x, nullptr); }) <
          1e-13);
    gsl_spline_free(peer);
  };
  check(gsl_interp_cspline,
        rs::rational_cubic{data.x, data.y, with_ends{c2{}, natural, natural}, given{3}});
  check(gsl_interp_cspline_periodic, rs::rational_cubic{data.x, data.y, c2{}, given{3}, periodic});
}
#endif

TEST_CASE("with lambda, the slopes or else the alphas make the weighted form GC2") {
  const auto check = [](const auto& s, const std::vector<double>& lambda, bool reversed) {
    for (std::size_t i = 1; i < lambda.size(); ++i) {
      const double factor = reversed ? 1 / lambda[lambda.size() - i] : lambda[i];
      CHECK(close(one_sided<1>(s, i, i), factor * one_sided<1>(s, i - 1, i), 1e-13));
      CHECK(close(one_sided<2>(s, i, i), factor * factor * one_sided<2>(s, i - 1, i), 1e-11));
    }
  };
  const table<> forward = sampled({0, 1, 1.8, 3, 3.9}, [](double x) { return std::exp(x); });
  const std::vector<double> lambda{0.9, 1.05, 0.95, 1.1};
  for (const bool reversed : {false, true}) {
    const auto [x, y] = reversed ? forward.reversed() : forward;
    check(rs::weighted_cubic{x, y, c2{}, given{0.4, 0.7, lambda}}, lambda, reversed);
    const rs::weighted_cubic s{x, y, rs::slopes::given{y}, rs::shape::gc2{0.5, 0.3, lambda}};
    check(s, lambda, reversed);
    CHECK(std::ranges::equal(s.slopes(), forward.y));
    CHECK(relative_jump(rs::weighted_cubic{x, y, rs::slopes::given{y}, rs::shape::gc2{0.5, 0.3}}) <
          1e-14);
  }
  CHECK(rs::weighted_cubic{forward.x, forward.x, rs::slopes::blended{},
                           rs::shape::gc2{0.5, 0.5}}(2.5) == 2.5);
}

TEST_CASE("what has no solution is a clear error") {
  const table<> data{{0, 1, 2}, {0, 1, 0}};
  check_refusal([&] { rs::rational_cubic(data.x, data.y, c2{}, given{1}); }, rs::cause::singular, 1,
                "these parameters make the C2 equations singular, at point 1");
  check_refusal([&] { rs::rational_cubic(data.x, data.y, c2{}, given{2}, periodic); },
                rs::cause::singular, 1,
                "these parameters make the C2 equations singular, at point 1");
  check_refusal([&] { rs::rational_cubic(data.x, data.y, c2{}, given{-3}); },
                rs::cause::bad_parameter, 0,
                "r must be finite and above -1 by more than rounding, but on interval 0 it is -3");
  check_refusal(
      [&] { rs::rational_cubic(data.x, data.y, with_ends{c2{}, natural, 0}, given{3}, periodic); },
      rs::cause::bad_parameter, 0, "a periodic curve has no ends to make natural");
  check_refusal([&] { rs::rational_cubic(data.x, data.y, with_ends{c2{}, 0, HUGE_VAL}, given{3}); },
                rs::cause::not_finite, 2, "slope[2] = inf is not finite");
  check_refusal(
      [&] {
        rs::weighted_cubic(data.x, {0, 1, 2}, rs::slopes::given{0, 2, 0}, rs::shape::gc2{0.5, 0.5});
      },
      rs::cause::slope_breaks_shape, 1,
      "no positive alpha on interval 1 makes these slopes GC2: s'' would change sign or vanish on "
      "one side of point 1");
  STATIC_REQUIRE((solvable<given<double>> && !solvable<rs::shape::convex>));
  STATIC_REQUIRE((has_natural_ends<c2> && !has_natural_ends<rs::slopes::c2_monotone>));
}

}  // namespace c2_linear_tests
