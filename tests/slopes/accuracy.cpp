// Errors on smooth functions, against the thesis's tables and against PCHIP.
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/catch.hpp"
#include "../support/functions.hpp"
#include "../support/measure.hpp"
#include "../support/tables.hpp"

#ifdef RATSPLINE_HAVE_BOOST
#include <boost/math/interpolators/pchip.hpp>
#endif

namespace accuracy_tests {

namespace rs = ratspline;
using namespace support;

namespace {

double exponential(double x) { return std::exp(x); }

/// A row of errors on exp over [0, 1] at 6, 11, 21 and 41 even knots, with exact end slopes.
template <class MakePolicy>
void check_row(const MakePolicy& make_policy, const std::array<double, 4>& published) {
  for (std::size_t k = 0; k < published.size(); ++k) {
    const table<> data = sampled(even_knots((5U << k) + 1, 0, 1), exponential);
    const double error = largest_error(
        data.x, rs::rational_quadratic{data.x, data.y, make_policy(data)}, exponential);
    CAPTURE(error, published[k]);
    CHECK(close(error, published[k], 1e-3));
  }
}

template <class Policy>
void check_estimated_row(const std::array<double, 4>& published) {
  check_row([](const table<>&) { return rs::slopes::with_ends{Policy{}, 1, std::numbers::e}; },
            published);
}

}  // namespace

// The figures are Delbourgo's (1984), recomputed at 50 digits, which corrects a few misprints.
TEST_CASE("thesis table 3.4.1") {
  check_estimated_row<rs::slopes::arithmetic<2>>({4.6203e-4, 6.2263e-5, 8.0807e-6, 1.0292e-6});
  check_estimated_row<rs::slopes::geometric<2>>({1.2172e-4, 1.5970e-5, 2.0459e-6, 2.5893e-7});
  check_estimated_row<rs::slopes::harmonic<2>>({2.1799e-4, 3.0303e-5, 3.9882e-6, 5.1134e-7});
  check_row([](const table<>& data) { return rs::slopes::given{data.y}; },
            {1.0231e-5, 6.7305e-7, 4.3145e-8, 2.7307e-9});
}

TEST_CASE("thesis table 5.5.1") {
  check_estimated_row<rs::slopes::arithmetic<4>>({5.0575e-5, 3.5282e-6, 2.3306e-7, 1.4976e-8});
  check_estimated_row<rs::slopes::geometric<4>>({1.0359e-5, 6.7740e-7, 4.3287e-8, 2.7353e-9});
  check_estimated_row<rs::slopes::harmonic<4>>({9.7234e-6, 6.5574e-7, 4.2579e-8, 2.7127e-9});
}

TEST_CASE("at 129 uneven knots the error is at least 200 times below PCHIP's") {
  // From docs/comparison.md, so that a worse `pchip` cannot flatter the ratio.
  const std::array published{4.0e-4, 1.6e-4, 1.1e-4, 6.6e-5, 3.7e-5};
  const std::vector<smooth_function> functions = monotone_functions();
  REQUIRE(functions.size() == published.size());
  for (std::size_t k = 0; k < published.size(); ++k) {
    const smooth_function& f = functions[k];
    const table<> data = sampled(uneven_knots(129, f.low, f.high), f.value);
    const double theirs = largest_error(data.x, rs::pchip(data.x, data.y), f.value);
    INFO(f.name);
    CHECK(close(theirs, published[k], 0.05));
    CHECK(theirs / largest_error(data.x, rs::monotone(data.x, data.y), f.value) >= 200);
  }
}

#ifdef RATSPLINE_HAVE_BOOST
TEST_CASE("it is as far below Boost's pchip, even if that is given exact end slopes") {
  for (const smooth_function& f : monotone_functions()) {
    const table<> data = sampled(uneven_knots(129, f.low, f.high), f.value);
    const auto ours = rs::monotone(data.x, data.y);
    // Boost's own end slopes are first order, so it is also given the exact ones.
    const boost::math::interpolators::pchip plain(std::vector(data.x), std::vector(data.y));
    const boost::math::interpolators::pchip helped(std::vector(data.x), std::vector(data.y),
                                                   f.slope(f.low), f.slope(f.high));
    const double error = largest_error(data.x, ours, f.value);
    INFO(f.name);
    CHECK(largest_error(data.x, plain, f.value) / error >= 200);
    CHECK(largest_error(data.x, helped, f.value) / error >= 200);
  }
}
#endif

}  // namespace accuracy_tests
