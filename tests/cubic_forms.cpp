// The cubic forms against the papers' formulas in quadruple precision, and against each other.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "support/checks.hpp"
#include "support/jet.hpp"
#include "support/measure.hpp"

namespace cubic_forms_tests {

namespace rs = ratspline;
using namespace support;
using rs::shape::given;

namespace {

struct piece {
  double x0, x1, y0, y1, d0, d1;

  explicit piece(dice& roll)
      : x0(roll.uniform(-3, 3)),
        x1(x0 + roll.spread(2)),
        y0(roll.uniform(-3, 3)),
        y1(roll.uniform(-3, 3)),
        d0(roll.uniform(-9, 9)),
        d1(roll.uniform(-9, 9)) {}

  std::array<double, 2> x() const { return {x0, x1}; }
  std::array<double, 2> y() const { return {y0, y1}; }
  rs::slopes::given<double> slopes() const { return rs::slopes::given{d0, d1}; }
};

/// `formula(t, u, h)` is the paper's. Each derivative is good to a few ulps of its own scale.
template <class Curve, class Formula>
void check_formula(const Curve& s, const piece& at, dice& roll, const Formula& formula) {
  const wide h = wide{at.x1} - at.x0;
  const wide slopes = std::abs(at.d0) + std::abs(at.d1) + size_of((wide{at.y1} - at.y0) / h);
  for (const double share : {1e-6, roll.uniform(0, 1), roll.uniform(0, 1), 1 - 1e-6}) {
    const double x = at.x0 + ((at.x1 - at.x0) * share);
    const wide t = (wide{x} - at.x0) / h;
    const jet exact = formula(jet{t, 1 / h, 0}, jet{1 - t, -1 / h, 0}, h);
    const wide nearest = h * std::min(t, 1 - t);
    INSIST(size_of(s(x) - exact.value) <= 2e-15 * (size_of(exact.value) + 3 + (h * slopes)), x);
    INSIST(size_of(s.derivative(x) - exact.first) <= 1e-14 * (size_of(exact.first) + slopes), x);
    INSIST(size_of(s.second_derivative(x) - exact.second) <=
               2e-14 * (size_of(exact.second) + (slopes / nearest)),
           x);
  }
  SUCCEED();
}

template <class One, class Other>
void check_same(const One& one, const Other& other, double tolerance = 1e-13) {
  for (const double x : even_knots(101, one.knots().front(), one.knots().back())) {
    INSIST(std::abs(one(x) - other(x)) <= tolerance * (1 + std::abs(one(x))), x, one(x), other(x));
  }
  SUCCEED();
}

const table<> rising{{0, 1, 1.5, 4, 5}, {0, 0.5, 3, 4, 9}};
const std::vector<double> rising_slopes{0.2, 1, 3, 0.9, 12};

}  // namespace

TEST_CASE("each form is its paper's formula") {
  if (!wide_is_quadruple) return;
  for (std::uint64_t seed = 0; seed < seeds(1000); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const piece p(roll);
    const double spread = seed % 2 == 0 ? 1 : 15;
    const double first = roll.spread(spread);
    const double second = roll.spread(spread);
    const auto biased = [&](wide v, wide w) {  // Sarfraz and Hussain (2006), 2.6
      return [=](const jet& t, const jet& u, wide h) {
        return ((u * u * u * p.y0) + (t * u * u * ((v * p.y0) + (h * p.d0))) +
                (t * t * u * ((w * p.y1) - (h * p.d1))) + (t * t * t * p.y1)) /
               ((u * u * u) + (t * u * u * v) + (t * t * u * w) + (t * t * t));
      };
    };
    check_formula(rs::biased_cubic{p.x(), p.y(), p.slopes(), given{first, second}}, p, roll,
                  biased(first, second));
    const double r = first - 0.5;  // Delbourgo and Gregory (1983), 2.3
    check_formula(rs::rational_cubic{p.x(), p.y(), p.slopes(), given{r}}, p, roll, biased(r, r));
    check_formula(rs::tension_cubic{p.x(), p.y(), p.slopes(), given{first, second}}, p, roll,
                  [&](const jet& t, const jet& u, wide h) {  // Shrivastava and Joseph (2000), 2.3
                    const wide a = first;
                    const wide b = second;
                    return ((u * u * u * (a * p.y0)) +
                            (t * u * u * ((((2 * a) + b) * p.y0) + (a * h * p.d0))) +
                            (t * t * u * (((a + (2 * b)) * p.y1) - (b * h * p.d1))) +
                            (t * t * t * (b * p.y1))) /
                           ((u * a) + (t * b));
                  });
    const double lambda = roll.spread(0.5);
    const double alpha = std::min(first, 9.0);
    const double beta = std::min(second, 9.0);
    check_formula(rs::weighted_cubic{p.x(), p.y(), p.slopes(), given{alpha, beta, lambda}}, p, roll,
                  [&](const jet& t, const jet& u, wide h) {  // Dube and Rana, 2.1
                    return ((u * u * (wide{alpha} * p.y0)) +
                            (t * u * u * (p.y0 + (h * alpha * lambda * p.d0))) +
                            (t * t * u * (p.y1 - (h * beta * p.d1))) +
                            (t * t * (wide{beta} * p.y1))) /
                           ((u * u * alpha) + (t * u) + (t * t * beta));
                  });
  }
}

TEST_CASE("every form reduces to the Hermite cubic") {
  const auto f = [](double x) { return (x * x * x) - (4 * x); };
  const table<> data = sampled(rising.x, f);
  const rs::slopes::given slopes{sampled(data.x, [](double x) { return (3 * x * x) - 4; }).y};
  CHECK(largest_error(data.x, rs::rational_cubic{data.x, data.y, slopes, given{3}}, f) < 1e-13);
  CHECK(largest_error(data.x, rs::biased_cubic{data.x, data.y, slopes, given{3, 3}}, f) < 1e-13);
  CHECK(largest_error(data.x, rs::tension_cubic{data.x, data.y, slopes, given{7, 7}}, f) < 1e-13);
  CHECK(largest_error(data.x, rs::weighted_cubic{data.x, data.y, slopes, given{0.5, 0.5}}, f) <
        1e-13);
}

TEST_CASE("the forms reduce to one another") {
  const auto& [x, y] = rising;
  const rs::slopes::given slopes{rising_slopes};
  check_same(rs::rational_cubic{x, y, slopes, rs::shape::monotone{}},
             rs::rational_quadratic{x, y, slopes});
  const std::vector<double> r{0.5, 1, 5, 40};
  check_same(rs::biased_cubic{x, y, slopes, given{r, r}},
             rs::rational_cubic{x, y, slopes, given{r}});
  check_same(rs::weighted_cubic{x, y, slopes, given{0.25, 0.25}},
             rs::rational_cubic{x, y, slopes, given{5}});
  check_same(rs::weighted_cubic{x, y, slopes, given{0.2, 0.8}},
             rs::tension_cubic{x, y, slopes, given{1, 4}});
  check_same(rs::tension_cubic{x, y, slopes, given{1e-200, 4e-200}},
             rs::tension_cubic{x, y, slopes, given{1, 4}});
}

TEST_CASE("high tension gives the polyline") {
  const auto& [x, y] = rising;
  const rs::slopes::given slopes{rising_slopes};
  const auto line = [&](double q) {
    const auto i = static_cast<std::size_t>(std::upper_bound(rising.x.begin(), rising.x.end(), q) -
                                            rising.x.begin()) -
                   1;
    return rising.y[i] + (rising.chord(i) * (q - rising.x[i]));
  };
  for (const double r : {1e3, 1e9, 1e300}) {
    const double allowed = (10 / r) + 4e-15;
    CHECK(largest_error(x, rs::rational_cubic{x, y, slopes, given{r}}, line) < allowed);
    CHECK(largest_error(x, rs::biased_cubic{x, y, slopes, given{r, r}}, line) < allowed);
    CHECK(largest_error(x, rs::weighted_cubic{x, y, slopes, given{1 / r, 1 / r}}, line) < allowed);
  }
}

TEST_CASE("point tension pulls the curve towards one knot") {
  const rs::slopes::given slopes{1, 1, 1};
  const rs::biased_cubic s{
      {0, 1, 2}, {0, 1, 2}, slopes, given{std::vector{3.0, 1e9}, std::vector{1e9, 3.0}}};
  CHECK((std::abs(s(0.5) - 1) < 1e-8 && std::abs(s(1.5) - 1) < 1e-8));
}

TEST_CASE("parameters follow the order of the table") {
  const auto& [x, y] = rising;
  const table<> back = rising.reversed();
  const rs::slopes::harmonic<2> slopes;
  const std::vector<double> v{1, 2, 3, 4};
  const std::vector<double> v_back{4, 3, 2, 1};
  check_same(rs::rational_cubic{x, y, slopes, given{v}},
             rs::rational_cubic{back.x, back.y, slopes, given{v_back}}, 0);
  check_same(rs::biased_cubic{x, y, slopes, given{v, 9}},
             rs::biased_cubic{back.x, back.y, slopes, given{9, v_back}}, 0);
  const rs::weighted_cubic s{{1, 0}, {1, 0}, rs::slopes::given{1, 1}, given{0.5, 0.5, 2}};
  CHECK((s.derivative(1) == 2 && s.derivative(0) == 1));
}

TEST_CASE("lambda puts a corner in a function's graph") {
  const rs::weighted_cubic s{rising.x,
                             rising.y,
                             rs::slopes::given{rising_slopes},
                             given{0.5, 0.5, std::vector{2.0, 1.0, 0.5, 1.0}},
                             {.left = rs::outside::linear}};
  CHECK(s.corners() == std::vector<std::size_t>{2});
  CHECK((close(s.derivative(below(1.5)), 3.0, 1e-12) && close(s.derivative(1.5), 1.5, 1e-14)));
  CHECK(close(s(-1), -0.4, 1e-15));
  CHECK(std::ranges::equal(s.slopes(), rising_slopes));
}

TEST_CASE("a user's rule sees each interval") {
  const auto by_width = [](rs::form::rational, const rs::interval<double>& ends) {
    return rs::form::parameters<rs::form::rational, double>{2 + ends.width()};
  };
  const rs::slopes::given slopes{rising_slopes};
  check_same(rs::rational_cubic{rising.x, rising.y, slopes, by_width},
             rs::rational_cubic{rising.x, rising.y, slopes, given{std::vector{3.0, 2.5, 4.5, 3.0}}},
             0);
  STATIC_REQUIRE(rs::shape_policy<decltype(by_width), rs::form::biased, double>);
  STATIC_REQUIRE_FALSE(rs::shape_policy<decltype(by_width), rs::form::tension, double>);
  STATIC_REQUIRE_FALSE(rs::shape_policy<rs::shape::positive_biased, rs::form::rational, double>);
  STATIC_REQUIRE_FALSE(rs::shape_policy<given<double, double>, rs::form::rational, double>);
  STATIC_REQUIRE_FALSE(rs::shape_policy<given<double>, rs::form::weighted, double>);
}

}  // namespace cubic_forms_tests
