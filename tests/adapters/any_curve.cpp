// One type for every curve.
#include <algorithm>
#include <utility>
#include <vector>
#include <ratspline/adapters/logarithmic.hpp>
#include <ratspline/any_curve.hpp>
#include <ratspline/columns.hpp>
#include <ratspline/presets.hpp>
#include "../support/adapters.hpp"

namespace any_curve_tests {

namespace rs = ratspline;
using namespace support;
using numbers = std::vector<double>;

TEST_CASE("any_curve passes every query on") {
  const numbers x{0, 1, 2, 4, 5, 7};
  const numbers y{1, 2, 4, 16, 17, 130};
  const auto own = rs::monotone(x, y);
  const rs::any_curve s = own;
  CHECK((s.derivative(3) == own.derivative(3) &&
         s.derivatives(3).second == own.second_derivative(3)));
  CHECK((s.integral(1, 6) == own.integral(1, 6) && s.antiderivative()(3) == own.integral(0, 3)));
  CHECK((s.inverse(9) == own.inverse(9) && s.solve(9) == own.solve(9)));
  CHECK((s.minimum().value == 1 && s.maximum().x == 7 && s.maximum(1, 3).value == own(3)));
  CHECK((s.trend(1) == own.trend(1) && s.bend(1) == own.bend(1) && s.corners() == own.corners()));
  CHECK((s.curvature_jumps() == own.curvature_jumps() && s.false_bends() == own.false_bends()));
  numbers roots = y;
  s.evaluate_inverse(roots, roots);
  CHECK((roots == x && s.evaluate(x) == y && std::ranges::equal(s.values(), y)));
  check_adapter_batches(s, even_knots(40, 0, 7));
}

TEST_CASE("any_curve is a value") {
  rs::any_curve<double> s;
  CHECK((s.knots().empty() && s.try_refit({1, 2})));
  CHECK_THROWS_AS(s(0), rs::out_of_domain);
  s = rs::log_log(rs::monotone)({1, 4}, {1, 16});
  rs::any_curve<double> copy = s;
  copy.refit(std::vector{1, 2});
  CHECK((agrees(s(3), 9) && agrees(copy(2.25), 1.5)));
  CHECK_THROWS_AS(copy.refit({1, 2, 3}), rs::invalid_data);
  s = std::move(copy);
  CHECK(s(4) == 2);
  s = rs::rational_quadratic_curve<>(rs::monotone({0, 1}, {0, 3}));
  check_refusal([&] { s.refit({1, 2}); }, rs::cause::bad_parameter, 0,
                "this curve cannot be refitted, because it does not keep the method that built it; "
                "build a new one");
  CHECK(s(1) == 3);
}

TEST_CASE("columns take adapters, and an error names the column") {
  const numbers x{1, 2, 4};
  const rs::columns all(x, std::vector<numbers>{{1, 4, 16}, {8, 4, 2}}, rs::log_log(rs::monotone),
                        rs::outside::linear);
  numbers out(4);
  all.evaluate(numbers{3, 8}, out);
  CHECK((agrees(out[0], 9) && agrees(out[1], 8.0 / 3) && agrees(out[2], 64) && agrees(out[3], 1)));
  check_refusal([&] { rs::columns(x, std::vector<numbers>{x, x, {1, HUGE_VAL, 2}}, rs::monotone); },
                rs::cause::not_finite, 1, "column 2: y[1] = inf is not finite");
}

}  // namespace any_curve_tests
