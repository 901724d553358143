// The forms in which a grid's table can be given, and the errors for bad ones.
#include <array>
#include <cmath>
#include <cstddef>
#include <list>
#include <numbers>
#include <span>
#include <string>
#include <type_traits>
#include <vector>
#include <ratspline/grid/presets.hpp>
#include "../support/checks.hpp"
#include "../support/grids.hpp"

namespace grid_input_tests {

namespace rs = ratspline;
using namespace support;
using rs::cause;
using rows = std::vector<std::vector<double>>;

namespace {

const std::vector<double> x{0, 1, 3};
const std::vector<double> y{9, 4, 2, 1};
const rows nested{{1, 2, 4, 5}, {0, 7, 7, 8}, {3, 3, 9, 6}};
const std::vector<double> flat{1, 2, 4, 5, 0, 7, 7, 8, 3, 3, 9, 6};

void check_same(const rs::surface<double, 2>& g) {
  const auto expected = rs::monotone_grid(rs::axes(x, y), flat);
  CHECK((g(3, 2) == 9 && g(1, 9) == 0));
  CHECK((g(0.3, 1.7) == expected(0.3, 1.7) && g(2.5, 7) == expected(2.5, 7)));
}

template <class Z>
void check_refused(const Z& z, cause why, std::size_t index, const std::string& message) {
  check_refusal([&] { rs::monotone_grid(rs::axes(x, y), z); }, why, index, message);
}

}  // namespace

TEST_CASE("a grid's values may be flat, nested, indexed or braced") {
  const auto axes = rs::axes(std::vector(x), {9, 4, 2, 1});  // it keeps both
  check_same(rs::monotone_grid(axes, nested));
  check_same(rs::monotone_grid(axes, std::list<int>{1, 2, 4, 5, 0, 7, 7, 8, 3, 3, 9, 6}));
  check_same(
      rs::monotone_grid(axes, [](int i, int j) { return nested[std::size_t(i)][std::size_t(j)]; }));
  check_same(rs::monotone_grid(axes, {{1, 2, 4, 5}, {0, 7, 7, 8}, {3, 3, 9, 6}}));
  check_same(rs::monotone_grid(axes, {1, 2, 4, 5, 0, 7, 7, 8, 3, 3, 9, 6}));
  // NOLINTNEXTLINE(modernize-avoid-c-arrays)
  const double plain[3][4]{{1, 2, 4, 5}, {0, 7, 7, 8}, {3, 3, 9, 6}};
  check_same(rs::monotone_grid(axes, plain));

  CHECK(rs::monotone_grid(rs::axes({0, 1}, {0, 1}), {0, 0.5, 1, 2})(0, 1) == 0.5);

  const std::vector<float> narrow{0, 1};
  static_assert(std::is_same_v<decltype(rs::monotone_surface(rs::axes(narrow, narrow), narrow)),
                               rs::monotone_surface<float, 2>>);
  static_assert(std::is_same_v<decltype(rs::bounded_surface(rs::axes(x, x, x), narrow, 0, 1,
                                                            rs::slopes::blended{})),
                               rs::bounded_surface<double, 3, rs::slopes::blended>>);
  static_assert(!std::is_invocable_v<decltype(rs::monotone_grid), decltype(axes), rs::surface<>>);
  static_assert(
      std::is_same_v<decltype(rs::monotone_grid(rs::axes(narrow, narrow), {0.F, 1.F, 2.F, 3.F})),
                     rs::monotone_surface<float, 2>>);
  static_assert(std::is_same_v<decltype(rs::positive_grid(rs::axes(narrow, x, x), flat)),
                               rs::positive_surface<double, 3>>);
}

TEST_CASE("a z of the wrong size is refused, with the place") {
  check_refused(std::vector<double>(11), cause::unequal_lengths, 11,
                "the axes have 12 nodes, but z has 11 values");
  check_refused(rows{nested[0], {1, 2, 3}, nested[2]}, cause::unequal_lengths, 3,
                "z[1] has 3 elements, but axis 1 has 4 points");
  check_refused(rows(4, x), cause::unequal_lengths, 3, "z has 4 elements, but axis 0 has 3 points");
  std::vector<rows> deep(3, nested);
  deep[2][1].push_back(0);
  check_refusal([&] { rs::monotone_grid(rs::axes(x, x, y), deep); }, cause::unequal_lengths, 4,
                "z[2][1] has 5 elements, but axis 2 has 4 points");
}

TEST_CASE("a bad value is refused with its indices as given") {
  rows z = nested;
  z[2][0] = HUGE_VAL;
  z[1][3] = z[1][1] = NAN;
  check_refused(z, cause::not_finite, 5, "z[1][1] = nan is not finite");
  z = nested;
  z[0][3] = 1e308;
  check_refused(z, cause::overflow, 3, "z[0][3] = 1e+308 is too near overflow; rescale z");
  z[0][3] = -1;
  check_refusal([&] { rs::positive_grid(rs::axes(x, y), z); }, cause::wrong_shape, 3,
                "z[0][3] = -1 is below the bound 0");
  check_refusal([&] { rs::bounded_grid(rs::axes(x, y), nested, 0, 8); }, cause::wrong_shape, 10,
                "z[2][2] = 9 is above the bound 8");
  check_refusal([&] { rs::bounded_grid(rs::axes(x, y), nested, 9, 0); }, cause::bad_parameter, 0,
                "the bounds [9, 0] hold no value");
  check_refusal([&] { rs::monotone_grid(rs::axes({0, 1}, {0, 1e-300}), {{0, 0}, {0, 1e10}}); },
                cause::overflow, 2,
                "axis 1: z[1][0] starts a slope that is too near overflow; rescale x or z");
}

TEST_CASE("a bad axis is refused by its number") {
  const auto check = [](const std::vector<double>& second, cause why, std::size_t index,
                        const std::string& message) {
    const auto built = rs::attempt<rs::monotone_surface<>>(rs::axes(x, second), flat);
    REQUIRE_FALSE(built);
    CHECK((built.error().cause() == why && built.error().index() == index));
    CHECK(built.error().message().starts_with("ratspline: axis 1: " + message));
  };
  check({0, 1, 1, 2}, cause::repeated_x, 2, "x is repeated: x[2] = 1 equals x[1]");
  check({3, 2, 4, 1}, cause::unordered_x, 2, "x is unordered");
  check({0, NAN, 1, 2}, cause::not_finite, 1, "x[1] = nan is not finite");
  check({1}, cause::too_few_points, 1, "a grid needs at least two points");
  check({}, cause::too_few_points, 0, "");
  check({0, 1e-320, 1, 2}, cause::overflow, 1, "x[0] and x[1] are only 1e-320 apart");
  CHECK((*rs::attempt<rs::bounded_surface<>>(rs::axes(x, y), flat, 0, 9))(3, 2) == 9);
}

TEST_CASE("a grid too large to count is refused before its axes are read") {
  // The product of their lengths wraps round to zero, the size of z. Reading one would crash.
  const std::span<const double> huge(x.data() + 1, std::size_t{1} << 16U);
  const auto built = rs::attempt<rs::monotone_surface<double, 4>>(rs::axes(huge, huge, huge, huge),
                                                                  std::vector<double>{});
  REQUIRE_FALSE(built);
  CHECK(built.error().cause() == cause::too_many_points);
  CHECK(built.error().message().starts_with("ratspline: axis 3: the grid is too large"));
}

TEST_CASE("a periodic axis takes ends that differ by rounding, and no others") {
  const std::array modes{rs::outside::error, rs::outside::periodic};
  const auto wave = [](double r, double angle) { return std::sin(r) * std::sin(angle); };
  const std::vector<double> angles = even_knots(13, 0, 2 * std::numbers::pi);
  auto data = sampled_grid<2>({even_knots(5, 0, std::numbers::pi), angles}, wave);
  const auto g = rs::monotone_grid(data.axes(), data.z, modes);
  CHECK((g(1, 0) == g(1, angles.back()) && std::abs(g(1, -5) - wave(1, -5)) < 0.02));
  data.z[data.place({0, 12})] = 0.5;
  check_refusal([&] { rs::monotone_grid(data.axes(), data.z, modes); }, cause::not_periodic, 12,
                "axis 1: z[0][12] = 0.5 must equal 0, at the other end of this periodic axis");
}

TEST_CASE("refitting a grid gives a fresh one's surface, or else changes nothing") {
  auto g = rs::monotone_grid(rs::axes(x, y), std::vector<double>(12));
  const rs::monotone_surface<> copy = g;
  g.refit(nested);
  check_same(g);
  CHECK(copy(1, 3) == 0);
  CHECK_THROWS_AS(g.refit({1, 2.5, 3}), rs::invalid_data);
  CHECK(g.try_refit(std::vector<double>(12, NAN)));
  check_same(g);
}

TEST_CASE("a grid in float keeps a tail's digits, whatever its units") {
  const std::vector<float> tiny{1e-20F, 2e-20F, 3e-20F, 5e-20F};
  const auto f = [&](std::size_t i, std::size_t j) {
    return std::pow(1e-4F, static_cast<float>(i + j));
  };
  const auto g = rs::monotone_grid(rs::axes(tiny, tiny), f);
  // One step of x is 2e-7 of the cell, across which z grows 1e4 times along each axis.
  const volatile float near_end = below(5e-20F);
  const float corner = g(near_end, near_end);
  CHECK((g(5e-20F, 5e-20F) == f(3, 3) && f(3, 3) <= corner && corner < 1.01F * f(3, 3)));
}

}  // namespace grid_input_tests
