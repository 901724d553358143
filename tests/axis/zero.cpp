// outside::zero.
#include <cmath>
#include <vector>
#include <ratspline/columns.hpp>
#include <ratspline/presets.hpp>
#include "../support/adapters.hpp"

namespace zero_tests {

namespace rs = ratspline;
using namespace support;
using numbers = std::vector<double>;

TEST_CASE("every query is zero beyond the table") {
  const numbers x{1, 2, 3};
  const numbers y{2, 4, 6};
  const auto s = rs::monotone(x, y, rs::outside::zero);
  for (const double q : {-HUGE_VAL, below(1.0), above(3.0), HUGE_VAL})
    CHECK((s(q) == 0 && s.derivative(q) == 0 && s.second_derivative(q) == 0));
  CHECK((s(1) == 2 && s(3) == 6 && s.derivative(3) == 2));
  check_adapter_batches(s, even_knots(201, -1, 5));
  CHECK((agrees(s.integral(-HUGE_VAL, HUGE_VAL), 8) && s.integral(4, 9) == 0));
  CHECK((s.antiderivative()(-5) == 0 && agrees(s.antiderivative()(9), 8)));
  CHECK((s.minimum(0, 2).x == 0 && s.minimum(2, 4).value == 0 && s.minimum().value == 2));
  CHECK((s.maximum(0, 9).x == 3 && s.maximum(0, 9).value == 6 && s.maximum(0, 1).value == 2));
  CHECK((s.solve(0).empty() && s.solve(1).empty()));
  numbers rows(40, 1);
  rs::columns(x, std::vector{y, x}, rs::monotone, rs::outside::zero).evaluate(numbers(20, 4), rows);
  CHECK(rows == numbers(40, 0));
}

TEST_CASE("the inverse of a value between zero and the end is that end") {
  for (const double sign : {1, -1}) {
    const auto s = rs::monotone({1, 3}, {6 * sign, 2 * sign}, rs::outside::zero);
    CHECK((s.inverse(sign) == 3 && s.inverse(0) == 3));
    CHECK_THROWS_AS(s.inverse(7 * sign), rs::out_of_domain);
    numbers values(40, sign);
    values.back() = -sign;
    CHECK_THROWS_AS(s.evaluate_inverse(values, values), rs::out_of_domain);
    values.back() = 0;
    s.evaluate_inverse(values, values);
    CHECK(values == numbers(40, 3));
  }
}

}  // namespace zero_tests
