// What compiles, and with which types.
#include <array>
#include <concepts>
#include <deque>
#include <list>
#include <span>
#include <string>
#include <type_traits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/catch.hpp"

namespace interface_tests {

namespace rs = ratspline;

namespace {

template <class Curve>
using scalar_of = typename Curve::value_type;

template <class X, class Y>
concept accepted = requires(X x, Y y) { rs::monotone(x, y); };

template <class Curve>
concept has_cursor = requires { std::declval<Curve>().cursor(); };

struct wrong_result {
  int operator()(const rs::table_view<double>&, std::span<double>) const;
};

}  // namespace

TEST_CASE("the scalar is the common type of x and y, and double for integers") {
  const std::vector<float> f{0, 1};
  const std::vector<double> d{0, 1};
  const std::vector<int> i{0, 1};
  STATIC_REQUIRE(std::same_as<decltype(rs::monotone(f, f)), rs::monotone_curve<float>>);
  STATIC_REQUIRE(std::same_as<decltype(rs::monotone(f, d)), rs::monotone_curve<double>>);
  STATIC_REQUIRE(std::same_as<decltype(rs::monotone(i, i)), rs::monotone_curve<double>>);
  STATIC_REQUIRE(std::same_as<decltype(rs::monotone(i, f)), rs::monotone_curve<float>>);
  STATIC_REQUIRE(std::same_as<scalar_of<decltype(rs::monotone({0.F, 1.F}, {0.F, 1.F}))>, float>);
  STATIC_REQUIRE(std::same_as<scalar_of<decltype(rs::monotone(f, {0.F, 1.F}))>, float>);
  STATIC_REQUIRE(std::same_as<scalar_of<decltype(rs::monotone({0.L, 1.L}, d))>, long double>);
  STATIC_REQUIRE(std::same_as<scalar_of<decltype(rs::monotone({0, 0.5}, {0, 1}))>, double>);
  STATIC_REQUIRE(
      std::same_as<decltype(rs::rational_quadratic{f, {0.F, 1.F}}), rs::monotone_curve<float>>);
  STATIC_REQUIRE(std::same_as<decltype(rs::rational_quadratic{d, d, {.left = rs::outside::nan}}),
                              rs::monotone_curve<double>>);
  STATIC_REQUIRE(
      std::same_as<decltype(rs::rational_quadratic{{0, 0.5}, i, rs::slopes::harmonic<4>{}}),
                   rs::rational_quadratic<double, rs::slopes::harmonic<4>>>);
}

TEST_CASE("any sized range of numbers is a column") {
  const double expected = rs::monotone({0, 1, 3}, {0, 1, 9})(2);
  const int c_array[] = {0, 1, 3};  // NOLINT(modernize-avoid-c-arrays)
  const std::array<double, 3> array{0, 1, 9};
  CHECK(rs::monotone(c_array, array)(2) == expected);
  CHECK(rs::monotone(std::list<unsigned>{0, 1, 3}, std::span(array))(2) == expected);
  CHECK(rs::monotone(std::deque<double>{3, 1, 0}, std::vector<short>{9, 1, 0})(2) == expected);
  STATIC_REQUIRE_FALSE(accepted<double*, double*>);
  STATIC_REQUIRE_FALSE(accepted<std::vector<std::string>, std::vector<double>>);
  STATIC_REQUIRE_FALSE(accepted<std::vector<bool>, std::vector<double>>);
}

TEST_CASE("a method can be chosen at run time, and curves are values") {
  const std::vector<double> x{0, 1, 3};
  const std::vector<double> y{0, 1, 9};
  const rs::rational_quadratic harmonic{x, y, rs::slopes::harmonic<2>{}};
  std::vector<rs::rational_quadratic_curve<>> curves{rs::monotone(x, y), harmonic};
  CHECK(curves[0](2) == rs::monotone(x, y)(2));
  CHECK(curves[1](2) == harmonic(2));
  CHECK(curves[0](2) != curves[1](2));
  curves[0] = curves[1];
  curves.pop_back();
  CHECK(curves[0](2) == harmonic(2));
  STATIC_REQUIRE(std::is_nothrow_move_constructible_v<rs::monotone_curve<>>);
  STATIC_REQUIRE(std::is_nothrow_move_assignable_v<rs::monotone_curve<>>);
  STATIC_REQUIRE(sizeof(rs::monotone_curve<>) == sizeof(rs::rational_quadratic_curve<>));
}

TEST_CASE("concepts say what fits") {
  STATIC_REQUIRE(rs::slope_policy<rs::slopes::blended, float>);
  STATIC_REQUIRE(rs::slope_policy<rs::slopes::given<double>, float>);
  STATIC_REQUIRE(rs::slope_policy<rs::slopes::with_ends<rs::slopes::geometric<3>>, double>);
  STATIC_REQUIRE_FALSE(rs::slope_policy<int, double>);
  STATIC_REQUIRE_FALSE(rs::slope_policy<wrong_result, double>);
  STATIC_REQUIRE(has_cursor<const rs::monotone_curve<>&>);
  STATIC_REQUIRE_FALSE(has_cursor<rs::monotone_curve<>>);
}

}  // namespace interface_tests
