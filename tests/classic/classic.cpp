// The classic methods, against SciPy, GSL and Boost, and against their own claims.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"
#include "../support/cubics.hpp"
#include "../support/measure.hpp"
#include "../support/scipy.hpp"

#ifdef RATSPLINE_HAVE_GSL
#include <gsl/gsl_spline.h>
#endif
#ifdef RATSPLINE_HAVE_BOOST
#include <boost/math/interpolators/makima.hpp>
#endif

namespace classic_tests {

namespace rs = ratspline;
using namespace support;

namespace {

rs::cubic_hermite_curve<> hermite(const table<>& data, const any_slopes<double>& slopes) {
  return rs::cubic_hermite{data.x, data.y, slopes};
}

rs::quadratic_spline_curve<> parabolas(const table<>& data, const any_slopes<double>& slopes) {
  return rs::quadratic_spline{data.x, data.y, slopes};
}

/// Batches, integrals, inverses and shape queries come from the shared curve.
template <class Curve>
void check_shared_features(const Curve& s, const table<>& data, dice& roll) {
  check_paths_identical(s, shuffled(probes(roll, data.x), roll));
  const double x = roll.uniform(data.x.front() + 1e-4, data.x.back() - 1e-4);
  CHECK(std::abs(((s.integral(0, x + 1e-6) - s.integral(0, x - 1e-6)) / 2e-6) - s(x)) < 1e-6);
  CHECK(std::abs(((s(x + 1e-6) - s(x - 1e-6)) / 2e-6) - s.derivative(x)) < 1e-5);
  CHECK(std::abs(((s.derivative(x + 1e-7) - s.derivative(x - 1e-7)) / 2e-7) -
                 s.second_derivative(x)) < 1e-4);
  const std::vector<double> roots = s.solve(s(x));
  CHECK(std::ranges::any_of(roots, [&](double root) { return std::abs(root - x) < 1e-9; }));
  CHECK(std::abs(s.maximum().value -
                 extremes_of(batch_of(s, even_knots(20'001, 0, data.x.back()))).high) < 1e-3);
  check_smooth(s);
}

}  // namespace

TEST_CASE("pchip and Akima are SciPy's") {
  for (const auto& rows : scipy_tables()) {
    table<> data;
    for (const scipy_row& row : rows) {
      if (row.is_knot) data.x.push_back(row.x), data.y.push_back(row.pchip);
    }
    const auto pchip = rs::pchip(data.x, data.y);
    const auto akima = hermite(data, {rs::slopes::akima{}});
    double value_scale = 0;
    double slope_scale = 0;
    for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
      value_scale = std::max(value_scale, std::abs(data.y[i + 1]));
      slope_scale = std::max(slope_scale, std::abs(data.chord(i)));
    }
    for (const scipy_row& row : rows) {
      CAPTURE(row.x);
      CHECK(std::abs(pchip(row.x) - row.pchip) <= 1e-13 * value_scale);
      CHECK(std::abs(akima(row.x) - row.akima) <= 1e-13 * value_scale);
      CHECK(std::abs(pchip.derivative(row.x) - row.pchip_derivative) <= 1e-13 * slope_scale);
      CHECK(std::abs(akima.derivative(row.x) - row.akima_derivative) <= 1e-13 * slope_scale);
    }
  }
}

TEST_CASE("Steffen is GSL's, and modified Akima is Boost's away from the ends") {
  for (std::uint64_t seed = 0; seed < seeds(50); ++seed) {
    dice roll(seed);
    const table<> data = rough_table(roll, 8 + roll.below(20), 1.5, false);
    CHECK(hermite(data, {rs::slopes::steffen{}}).derivative(0) == data.chord(0));
#ifdef RATSPLINE_HAVE_GSL
    gsl_spline* const peer = gsl_spline_alloc(gsl_interp_steffen, data.x.size());
    gsl_spline_init(peer, data.x.data(), data.y.data(), data.x.size());
    CHECK(largest_error(data.x, hermite(data, {rs::slopes::steffen{}}),
                        [&](double x) { return gsl_spline_eval(peer, x, nullptr); }) < 1e-13);
    gsl_spline_free(peer);
#endif
#ifdef RATSPLINE_HAVE_BOOST
    const boost::math::interpolators::makima makima(std::vector(data.x), std::vector(data.y));
    CHECK(largest_error({data.x.begin() + 2, data.x.end() - 2},
                        hermite(data, {rs::slopes::modified_akima{}}), makima) < 1e-13);
#endif
  }
}

TEST_CASE("each method keeps the shape that it claims, on hard tables") {
  for (std::uint64_t seed = 0; seed < seeds(150); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<> data =
        seed % 3 == 0 ? hard_convex_table<double>(roll) : hard_table<double>(roll, steep<double>);
    const auto queries = shuffled(probes(roll, data.x), roll);
    for (const any_slopes<double>& slopes : {any_slopes<double>{rs::slopes::fritsch_butland{}},
                                             {rs::slopes::fritsch_carlson{}},
                                             {rs::slopes::steffen{}}}) {
      check_monotone(hermite(data, slopes), data, roll);
      if (seed % 8 == 0) check_raises_nothing([&] { return hermite(data, slopes); }, queries);
    }
    for (const any_slopes<double>& slopes :
         {any_slopes<double>{rs::slopes::schumaker{}}, {rs::slopes::mcallister_roulier{}}}) {
      check_shape_preserving(parabolas(data, slopes), data, roll);
      if (seed % 8 == 0) check_raises_nothing([&] { return parabolas(data, slopes); }, queries);
    }
    if (seed % 8 != 0) continue;
    for (const any_slopes<double>& slopes : {any_slopes<double>{rs::slopes::akima{}},
                                             {rs::slopes::modified_akima{}},
                                             {rs::slopes::ellis_mclain{}}}) {
      check_raises_nothing([&] { return hermite(data, slopes); }, queries);
    }
  }
}

TEST_CASE("parabolas stay monotone when a slope is more than 1e308 chords") {
  const double rise = std::numeric_limits<double>::denorm_min();
  const rs::quadratic_spline s{{0.0, 1e-23}, {0.0, rise}, rs::slopes::given{0.0, 1e80}};
  CHECK(s.trend(0) == rs::trend::rising);
  CHECK(close(s.derivative(0.5e-23), rise / 1e-23, 1e-15));
}

TEST_CASE("every classic form has the shared features") {
  for (std::uint64_t seed = 0; seed < seeds(20); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<> data = rough_table(roll, 2 + roll.below(20), 0.7, false);
    check_shared_features(hermite(data, {rs::slopes::akima{}}), data, roll);
    check_shared_features(parabolas(data, {rs::slopes::schumaker{}}), data, roll);
    check_shared_features(rs::exponential_spline{data.x, data.y, 3 * roll.spread(3)}, data, roll);
  }
}

TEST_CASE(
    "Fritsch and Carlson's slopes end on their circle, and Ellis and McLain's are a weighted fit") {
  const table<> step{{0, 1, 2, 3}, {0, 10, 11, 31}};
  const auto d = hermite(step, {rs::slopes::fritsch_carlson{}});
  CHECK((close(std::hypot(d.slopes()[1], d.slopes()[2]), 3.0, 1e-15) &&
         close(d.slopes()[2] / d.slopes()[1], 10.5 / 5.5, 1e-15)));

  const auto cubic = [](double x) { return (x * x * x) - x; };
  const table<> data = sampled({-2, -1, 0, 2, 5}, cubic);
  CHECK(largest_error(data.x, hermite(data, {rs::slopes::ellis_mclain{}}), cubic) < 1e-13);
  // The cubics through the middle three are c (x + 1) x (x - 2), which is -8 c and 90 c at the
  // others.
  const double c = ((-8 * 1.0) + (90 * 2 / 9.0)) / (64 + (8100 / 9.0));
  CHECK(close(hermite({data.x, {1, 0, 0, 0, 2}}, {rs::slopes::ellis_mclain{}}).slopes()[2], -2 * c,
              1e-14));
}

TEST_CASE("Mettke's slopes are convex, and refuse only where none are") {
  int refused = 0;
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    // With four intervals, the middle knot's bend must be at least the least that its sides need.
    const std::vector<double> bends{roll.spread(2), roll.spread(2), roll.spread(2)};
    const double sign = roll.one_in(2) ? 1 : -1;
    table<> data{{0}, {0}};
    double slope = -1;
    for (std::size_t i = 0; i < 4; ++i) {
      data.x.push_back(data.x.back() + roll.spread(1));
      data.y.push_back(data.y.back() + (sign * slope * (data.x[i + 1] - data.x[i])));
      slope += i < 3 ? bends[i] : 0;
    }
    const auto s = rs::attempt<rs::cubic_hermite<double, rs::slopes::mettke>>(data.x, data.y);
    CHECK(static_cast<bool>(s) == (bends[1] <= 2 * (bends[0] + bends[2])));
    if (s) check_convex(rs::cubic_hermite_curve<>(*s), data, roll);
    refused += s ? 0 : 1;
  }
  CHECK(static_cast<std::uint64_t>(refused) > seeds(10));
  check_refusal([] { rs::cubic_hermite({-2, -1, 0, 1, 2}, {2, 1, 0, 1, 2}, rs::slopes::mettke{}); },
                rs::cause::wrong_shape, 1,
                "no convex C1 cubic passes through these data: they bend too little at point 1 for "
                "the bend beside it; use ratspline::convex");
}

TEST_CASE("the quadratic splines put their knot where the tangents cross") {
  const table<> data{{0, 1, 3}, {0, 1, 7}};
  const auto s = parabolas(data, {rs::slopes::mcallister_roulier{}});
  CHECK(std::ranges::equal(s.slopes(), std::vector{0.5, 1.5, 4.5}));
  CHECK(close(parabolas(data, {rs::slopes::schumaker{}}).slopes()[1],
              (std::sqrt(2.0) + (3 * std::sqrt(40.0))) / (std::sqrt(2.0) + std::sqrt(40.0)),
              1e-15));
  const auto kinked = parabolas({{0, 1}, {0, 1}}, own_slopes<double>({0, 4}));
  CHECK((close(kinked.second_derivative(0.749), 4.0 / 3, 1e-15) &&
         close(kinked.second_derivative(0.751), 12.0, 1e-15)));
  CHECK(close(kinked.integral(0, 1), 0.25, 1e-15));

  const table<> line = sampled(even_knots(51, 0, 5), [](double x) { return (0.3 * x) + 0.7; });
  CHECK(largest_error(line.x, parabolas(line, {rs::slopes::schumaker{}}),
                      [](double x) { return (0.3 * x) + 0.7; }) < 1e-15);
  check_refusal([] { parabolas({{0, 1}, {0, 1}}, own_slopes<double>({2, 3})); },
                rs::cause::slope_breaks_shape, 0,
                "no quadratic spline is monotone on interval 0: both given slopes are at least "
                "twice the data's slope 1");
}

TEST_CASE("a quadratic spline's integral adds up far from the origin, across a narrow parabola") {
  const table<> data{{1e9, 1000000000.8320218, 1000000001.4730456, 1000000002.1166193},
                     {0, 1.6e9, 2.24, 0}};
  const auto s = parabolas(data, {rs::slopes::schumaker{}});
  const double middle = 1000000001.9235473;
  CHECK(close(s.integral(data.x[2], middle) + s.integral(middle, data.x[3]),
              s.integral(data.x[2], data.x[3]), 1e-14));
}

TEST_CASE("rounding in an exponential spline is not reported as a jump") {
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    dice roll(seed);
    const table<> data = rough_table(roll, 3 + roll.below(9), 7, false);
    INSIST(rs::exponential_spline(data.x, data.y, roll.spread(3)).curvature_jumps().empty(), seed);
  }
  SUCCEED();
}

TEST_CASE("the exponential spline is accurate at any tension") {
  const std::vector<double> x{0, 0.3, 1, 1.2, 2};
  // Every sum of 1, x and e^(+-tension x) is reproduced.
  for (const double tension : {1e-3, 0.5, 2.8, 2.9, 40.0, 5000.0, 1e12}) {
    CAPTURE(tension);
    const auto f = [&](double q) {
      return std::exp(-tension * q) + (2 * std::exp(tension * (q - 2))) + q;
    };
    const double fade = std::exp(-2 * tension);
    const rs::exponential_spline s{
        x, sampled(x, f).y, tension,
        rs::slopes::with_ends{rs::slopes::c2{}, 1 + (tension * ((2 * fade) - 1)),
                              1 + (tension * (2 - fade))}};
    CHECK(largest_error(x, s, f) < 4e-15);
    CHECK(close(s(1 / (tension + 1)), f(1 / (tension + 1)), 2e-15));
    CHECK(close(s.integral(0, 2), 2 - (3 * std::expm1(-2 * tension) / tension), 2e-15));
    CHECK(s.curvature_jumps().empty());
  }
  const std::vector<double> y{0, 3, 3.1, 9, 9.5};
  const rs::rational_cubic cubic{x, y, rs::slopes::c2{}, rs::shape::given{3}};
  CHECK(largest_error(x, rs::exponential_spline{x, y, 0}, cubic) < 1e-13);
  CHECK(largest_error(x, rs::exponential_spline{x, y, 1e-7}, cubic) < 1e-13);
  const rs::slopes::with_ends natural{rs::slopes::c2{}, rs::slopes::natural, rs::slopes::natural};
  CHECK(rs::exponential_spline{x, y, 0.1, natural}.trend(1) == rs::trend::mixed);
  const rs::exponential_spline taut{x, y, 1e300, natural};
  CHECK((taut.trend(1) == rs::trend::rising && close(taut(0.65), 3.05, 1e-15) &&
         close(taut.inverse(3.05), 0.65, 1e-13)));
  check_refusal([&] { rs::exponential_spline(x, y, -1); }, rs::cause::bad_parameter, 0,
                "the tension must be finite and at least 0, but it is -1");
}

}  // namespace classic_tests
