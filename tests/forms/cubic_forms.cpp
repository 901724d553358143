// The cubic forms against the papers' formulas in high precision, and against each other.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/checks.hpp"
#include "../support/jet.hpp"
#include "../support/measure.hpp"
#include "../support/reading.hpp"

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

/// The rounding of s'' where the denominator is Q = alpha u^2 + gamma t u + beta t^2, and
///
///     s'' h Q^3 / 2 = (alpha u)^2 ((gamma a - beta b) u + 3 beta a t) + its mirror image.
///
/// Towards an inflection the terms cancel, but not their errors. Each has 2 eps from a or b, 1 from
/// each weight, 1.5 from each t or u, and 6 from a dozen operations. Q has 7 eps of its own terms,
/// which cancel too if gamma < 0, and it is cubed.
auto quadratic_noise(const piece& at, wide alpha, wide gamma, wide beta, double lambda = 1) {
  return [=](wide t, wide u, wide h, wide second) {
    const wide chord = size_of((wide{at.y1} - at.y0) / h);
    const wide a = chord + std::abs(lambda * at.d0);
    const wide b = chord + std::abs(at.d1);
    const wide ends = (alpha * u * u) + (beta * t * t);
    const wide q = ends + (gamma * t * u);
    const wide pull = size_of(gamma);
    const wide terms =
        (alpha * u * alpha * u * ((((pull * a) + (beta * b)) * u) + (3 * beta * a * t))) +
        (beta * t * beta * t * ((((pull * b) + (alpha * a)) * t) + (3 * alpha * b * u)));
    return eps<double> * ((16 * 2 * terms / (h * q * q * q)) +
                          (21 * size_of(second) * (ends + (pull * t * u)) / q));
  };
}

/// The same for Q = u^3 + v t u^2 + w t^2 u + t^3, which cannot cancel. The numerator of s'' is a
/// sextic, here with each term made positive. A term has 22 eps, and Q^3 has 26.
auto biased_noise(const piece& at, wide v, wide w) {
  return [=](wide t, wide u, wide h, wide second) {
    const wide chord = size_of((wide{at.y1} - at.y0) / h);
    const wide skew = v + w;
    const wide c = chord * skew;
    // The terms with more of `far` than of `near`, and half of those with as much of each.
    const auto half = [&](wide near, wide far, wide a, wide b, wide own, wide other) {
      const wide first = (a * (own + 1)) + b + c;
      const wide next = 3 * ((a * other) + b);
      const wide third = 3 * ((a * (2 + other)) + (b * skew) + (c * other));
      const wide middle = (a * (7 + own + (skew * other))) + (c * (7 + (v * w)) / 2);
      return far * far * far *
             ((((((first * far) + (next * near)) * far) + (third * near * near)) * far) +
              (middle * near * near * near));
    };
    const wide a = chord + std::abs(at.d0);
    const wide b = chord + std::abs(at.d1);
    const wide terms = half(t, u, a, b, v, w) + half(u, t, b, a, w, v);
    const wide q = (u * u * (u + (v * t))) + (t * t * (t + (w * u)));
    return eps<double> * ((22 * 2 * terms / (h * q * q * q)) + (26 * size_of(second)));
  };
}

/// `formula(t, u, h)` is the paper's. Each derivative is good to a few ulps of its own scale, and
/// `noise(t, u, h, s'')` is the rounding of the second.
template <class Curve, class Noise, class Formula>
void check_formula(const Curve& s, const piece& at, dice& roll, const Noise& noise,
                   const Formula& formula) {
  const wide h = wide{at.x1} - at.x0;
  const wide slopes = std::abs(at.d0) + std::abs(at.d1) + size_of((wide{at.y1} - at.y0) / h);
  for (const double share : {1e-6, roll.uniform(0, 1), roll.uniform(0, 1), 1 - 1e-6}) {
    const double x = at.x0 + ((at.x1 - at.x0) * share);
    const wide t = (wide{x} - at.x0) / h;
    const jet exact = formula(jet{t, 1 / h, 0}, jet{1 - t, -1 / h, 0}, h);
    INSIST(size_of(s(x) - exact.value) <= 2e-15 * (size_of(exact.value) + 3 + (h * slopes)), x);
    INSIST(size_of(s.derivative(x) - exact.first) <= 1e-14 * (size_of(exact.first) + slopes), x);
    INSIST(size_of(s.second_derivative(x) - exact.second) <= noise(t, 1 - t, h, exact.second), x);
  }
  SUCCEED();
}

void check_formulas(std::uint64_t seed) {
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
                biased_noise(p, first, second), biased(first, second));
  const double r = first - 0.5;  // Delbourgo and Gregory (1983), 2.3
  check_formula(rs::rational_cubic{p.x(), p.y(), p.slopes(), given{r}}, p, roll,
                quadratic_noise(p, 1, wide{r} - 1, 1), biased(r, r));
  check_formula(rs::tension_cubic{p.x(), p.y(), p.slopes(), given{first, second}}, p, roll,
                quadratic_noise(p, first, wide{first} + second, second),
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
                quadratic_noise(p, alpha, 1, beta, lambda),
                [&](const jet& t, const jet& u, wide h) {  // Dube and Rana, 2.1
                  return ((u * u * (wide{alpha} * p.y0)) +
                          (t * u * u * (p.y0 + (h * alpha * lambda * p.d0))) +
                          (t * t * u * (p.y1 - (h * beta * p.d1))) +
                          (t * t * (wide{beta} * p.y1))) /
                         ((u * u * alpha) + (t * u) + (t * t * beta));
                });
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

TEST_CASE("the reference has twice the digits of double") {
  const wide small = std::ldexp(1.0, -50);
  CHECK((((1 + small) * (1 - small)) - 1 == -(small * small)));
  CHECK((size_of((wide{1} / 3 * 3) - 1) < 1e-31 && wide{1} / 3 > 1.0 / 3));
  CHECK_FALSE((size_of(std::nan("")) <= HUGE_VAL));
}

TEST_CASE("each form is its paper's formula") {
  for (std::uint64_t seed = 0; seed < seeds(1000); ++seed) check_formulas(seed);
}

// With r = -0.5 the terms of s'' are thousands at mid-interval, and here their sum is -6.
TEST_CASE("beside the inflection of a slack piece, s'' is good to the rounding of its terms") {
  check_formulas(3493);
  check_formulas(56573);  // the like in the biased form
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

// Scaling y by a power of two changes no digit of any result, unless something underflows.
TEST_CASE("a tense piece keeps its digits where slope over tension underflows") {
  const double scale = std::ldexp(1.0, -700);
  const double r = std::ldexp(1.1, 400);
  const auto check = [&](const auto& make) {
    const auto plain = make(std::vector{0.0, 1.0}, rs::slopes::given{0.0, r / 2});
    const auto small = make(std::vector{0.0, scale}, rs::slopes::given{0.0, scale * r / 2});
    for (int power = 1; power < 410; ++power) {
      const double q = -std::ldexp(1.7, -power);
      INSIST(small(q) == scale * plain(q), q, small(q), scale * plain(q));
      INSIST(small.derivative(q) == scale * plain.derivative(q), q);
    }
    CHECK(close(small.inverse(scale / 4), plain.inverse(0.25), 16 * eps<double>));
    CHECK(close(small.integral(-1, 0), scale * plain.integral(-1, 0), 4 * eps<double>));
  };
  const std::vector<double> x{-1, 0};
  check([&](const auto& y, const auto& d) { return rs::rational_cubic{x, y, d, given{r}}; });
  check([&](const auto& y, const auto& d) { return rs::biased_cubic{x, y, d, given{r, r}}; });
}

TEST_CASE("a piece too tense for the scalar is its chord, right up to its knots") {
  const rs::slopes::given slopes{0.0, 1e100};
  const table<> data{{-1, 0}, {0, 1e-250}};
  CHECK(close(rs::rational_cubic{data.x, data.y, slopes, rs::shape::monotone{}}(-1e-90), 1e-250,
              1e-15));
  CHECK(close(rs::biased_cubic{data.x, data.y, slopes, rs::shape::monotone{}}(-1e-90), 1e-250,
              1e-15));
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

TEST_CASE("the biased form keeps its values where the width has no normal reciprocal") {
  const auto curve = [](double width, double rise) {
    const double chord = rise / width;
    return rs::biased_cubic{
        {0.0, width}, {0.0, rise}, rs::slopes::given{chord / 2, 2 * chord}, rs::shape::given{4, 7}};
  };
  for (const auto& [width, rise] : {std::array{0x1p-1066, 0x1p-900}, {0x1.8p1023, 0x1.8p900}}) {
    for (const double t : {0.125, 0.5, 0.875}) {
      const double u = 1 - t;  // Sarfraz and Hussain (2006), 2.6
      const double expected = ((0.5 * t * u * u) + (5 * t * t * u) + (t * t * t)) /
                              ((u * u * u) + (4 * t * u * u) + (7 * t * t * u) + (t * t * t));
      CHECK(std::abs((curve(width, rise)(t * width) / rise) - expected) < 1e-15);
    }
  }
}

}  // namespace cubic_forms_tests
