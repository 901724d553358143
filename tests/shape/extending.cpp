// Rules that derive from the library's, and the least that a new segment form must have.
#include <array>
#include <cmath>
#include <optional>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"
#include "../support/checks.hpp"

namespace extending_tests {

namespace rs = ratspline;
using namespace support;

template <class Rule>
struct with_few_points : Rule {
  std::optional<rs::problem> check(const rs::table_view<double>& table) const {
    if (table.size() <= 20) return {};
    return rs::problem(rs::cause::too_many_points, 20, "{} points are too many", table.size());
  }
};

/// The chord itself. It has only the members that the `segment` concept asks for.
template <class V>
struct chord_segment {
  V from;
  V to;
  V start;
  V slope;

  RATSPLINE_INLINE static chord_segment from_interval(const rs::interval<V>& ends) {
    return {ends.x0, ends.x1, ends.y0, ends.chord};
  }
  RATSPLINE_INLINE std::array<V, 4> fields() const { return {from, to, start, slope}; }
  RATSPLINE_INLINE V value(const V& p, const V& /*q*/) const {
    return start + rs::detail::unfused_multiply(p, slope);
  }
  RATSPLINE_INLINE V derivative(const V& /*p*/, const V& /*q*/) const { return slope; }
  RATSPLINE_INLINE V second_derivative(const V& /*p*/, const V& /*q*/) const { return V(0); }
  std::array<V, 1> denominator() const { return {V(1)}; }
  std::array<V, 1> curvature_polynomial() const { return {V(0)}; }
};

TEST_CASE("a rule derived from a C2 rule stays C2, and its check is called") {
  dice roll(3);
  const table<> data = rough_table(roll, 20, 2, true);
  const auto check = [&](auto rule, const auto& preset) {
    const rs::rational_cubic s{data.x, data.y, rs::slopes::convex{}, rule};
    CHECK(relative_jump(s) < 1e-12);
    CHECK(largest_error(data.x, s, preset(data.x, data.y)) < 1e-12);
    const std::vector<double> many = even_knots(21, 0, 1);
    check_refusal([&] { rs::rational_cubic(many, many, rs::slopes::convex{}, rule); },
                  rs::cause::too_many_points, 20, "21 points are too many");
  };
  check(with_few_points<rs::shape::preserving_c2>{}, rs::shape_preserving_c2);
  check(with_few_points<rs::shape::c2_everywhere<>>{}, rs::smooth_c2);
}

TEST_CASE("the least segment serves every query") {
  using polyline = rs::detail::slope_interpolant<rs::curve<chord_segment, double>,
                                                 std::dynamic_extent, rs::slopes::blended>;
  polyline s({0, 1, 3, 4}, {0, 2, 3, 7});
  const std::vector<double> queries = even_knots(65, 0, 4);
  check_paths_identical(s, queries);
  CHECK((s(2) == 2.5 && s.derivative(2) == 0.5 && close(s.integral(0, 4), 11.0, 1e-15)));
  CHECK((close(s.inverse(5), 3.5, 1e-15) && s.solve(2.5) == std::vector<double>{2}));
  std::vector<double> back = batch_of(s, queries);
  s.evaluate_inverse(back, back);
  CHECK(std::abs(back[40] - queries[40]) < 1e-15);
  CHECK((s.trend(1) == rs::trend::rising && s.bend(1) == rs::bend::straight));
  CHECK(s.corners() == std::vector<std::size_t>{1, 2});
  s.refit({0, 2, 9, 7});
  CHECK(s.maximum().x == 3);
}

}  // namespace extending_tests
