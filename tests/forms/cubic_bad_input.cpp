// Every way to misuse a cubic form or a shape rule, with its message.
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/checks.hpp"
#include "../support/cubics.hpp"

namespace cubic_bad_input_tests {

namespace rs = ratspline;
namespace shape = rs::shape;
using namespace support;
using rs::cause;

namespace {

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
const table<> square{{0, 1, 2, 3}, {0, 1, 4, 9}};

template <template <class, class, class> class Form, class Rule>
void check_rule(const Rule& rule, cause why, std::size_t index, const std::string& message,
                const std::vector<double>& slopes = {0, 2, 4, 6}, const table<>& data = square) {
  check_refusal(
      [&] { Form<double, any_slopes<double>, Rule>(data.x, data.y, own_slopes(slopes), rule); },
      why, index, message);
}

}  // namespace

TEST_CASE("a shape that the data lack") {
  check_refusal([] { rs::convex({0, 1, 2, 3, 4}, {0, 1, 3, 4, 9}); }, cause::wrong_shape, 2,
                "the data are neither convex nor concave: at point 2 their slope goes from 2 to 1, "
                "against the way that they bend before it; y[2] is 0.5 on the wrong side of the "
                "line through its neighbours; for rounded or noisy data, use fit with a tolerance");
  check_refusal([] { rs::positive({3, 2, 1}, {-0.5, 1.0, -2.0}); }, cause::wrong_shape, 0,
                "y[0] = -0.5 is outside the bounds [0, inf]");
  check_refusal([] { rs::bounded(square.x, square.y, 0, 5); }, cause::wrong_shape, 3,
                "y[3] = 9 is outside the bounds [0, 5]");
  check_refusal(
      [] { rs::shape_preserving({0, 1}, {0.0, 1e308}); }, cause::overflow, 0,
      "on interval 0 the slope 1e+308 is too near overflow for this form; rescale x or y");
}

TEST_CASE("parameters out of range") {
  const auto bad = cause::bad_parameter;
  check_refusal([] { rs::bounded(square.x, square.y, 9, 0); }, bad, 0,
                "the bounds [9, 0] hold no value");
  check_refusal([] { rs::bounded(square.x, square.y, not_a_number, 9); }, bad, 0,
                "the bounds [nan, 9] hold no value");
  check_rule<rational>(
      shape::given{std::vector{3.0, -1.0, 3.0}}, bad, 1,
      "r must be finite and above -1 by more than rounding, but on interval 1 it is -1");
  check_rule<rational>(shape::given{std::vector{3.0, 3.0}}, cause::unequal_lengths, 2,
                       "the table has 3 intervals, but 2 values of a parameter were given");
  check_rule<biased>(shape::given{1.0, 0.0}, bad, 0,
                     "v and w must be positive and finite, but on interval 0 they are 1 and 0");
  check_rule<tension>(shape::given{inf, 1.0}, bad, 0,
                      "r and t must be positive and finite, but on interval 0 they are inf and 1");
  check_rule<weighted>(shape::given{1.0, 1.0, not_a_number}, bad, 0,
                       "alpha, beta and lambda must be positive and finite, but on interval 0 they "
                       "are 1, 1 and nan");
  check_rule<rational>(shape::monotone_margin{-1}, bad, 0,
                       "the margin must be finite and at least 0, but it is -1");
  check_rule<rational>(shape::convex_margin{inf}, bad, 0,
                       "the margin must be finite and at least 0, but it is inf");
  check_rule<biased>(
      shape::monotone_biased{1.5, 2}, bad, 0,
      "l and k must be positive and finite with 1/l + 1/k <= 1, but they are 1.5 and 2");
  check_rule<biased>(shape::positive_biased{1, 0.5}, bad, 0,
                     "q must be finite and at least 1, but it is 0.5");
}

TEST_CASE("given slopes that rule out the shape") {
  const auto breaks = cause::slope_breaks_shape;
  const std::string bends = " rules out a curve that bends as the data do: ";
  check_rule<rational>(shape::convex{}, breaks, 2,
                       "the given slope[2] = 6" + bends +
                           "it must lie between the data's slopes 3 and 5 on either side",
                       {0, 2, 6, 7});
  check_rule<rational>(shape::convex{}, breaks, 3,
                       "the given slope[3] = 4" + bends +
                           "the end interval, whose slope is 5, would need an inflection",
                       {0, 2, 4, 4});
  check_rule<rational>(shape::convex{}, breaks, 0,
                       "the given slope[0] = 0" + bends +
                           "the end interval, whose slope is 1, would need an inflection",
                       {0, 0}, {{0, 1}, {0, 1}});
  check_rule<rational>(shape::preserving{}, breaks, 0,
                       "the given slope[0] = -1 rules out a monotone curve: from point 0 to point "
                       "1 the data's slope is 1",
                       {-1, 2, 4, 6});
  check_rule<rational>(shape::positive{}, breaks, 0,
                       "the given slope[0] = -1 points out of the bounds, as y[0] = 0 lies on one",
                       {-1, 2, 4, 6});
  check_rule<tension>(shape::monotone{}, breaks, 1,
                      "no tension makes interval 1 monotone: the given slopes 30 and 31 are too "
                      "steep for the data's slope 3",
                      {0, 30, 31, 0});
}

TEST_CASE("one given end is kept, and the estimates make way for it") {
  using rs::slopes::with_ends;
  const rs::rational_cubic along{square.x, square.y,
                                 with_ends{rs::slopes::convex{}, 1, std::nullopt}, shape::convex{}};
  CHECK((along(0.5) == 0.5 && along.corners().empty()));
  const rs::rational_cubic two{
      {0, 1}, {0, 1}, with_ends{rs::slopes::convex{}, 0, std::nullopt}, shape::convex{}};
  CHECK((two(0.5) == 0.25 && two.derivative(1) == 2));
  const rs::tension_cubic steep_end{
      {0, 1, 2}, {0, 1, 20}, with_ends{rs::slopes::arithmetic<2>{}, 50, std::nullopt}};
  CHECK((steep_end.derivative(0) == 50 && steep_end.trend(0) == rs::trend::rising));
}

}  // namespace cubic_bad_input_tests
