// New values on the same knots.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <list>
#include <span>
#include <stdexcept>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"

namespace refit_tests {

namespace rs = ratspline;
using namespace support;

namespace {

template <class Curve>
std::vector<double> fingerprint(const Curve& s) {
  std::vector<double> marks(s.slopes().begin(), s.slopes().end());
  marks.insert(marks.end(), s.values().begin(), s.values().end());
  for (const double x : even_knots(50, s.knots().front() - 1, s.knots().back()))
    marks.push_back(s(x));
  marks.insert(marks.end(),
               {s.integral(s.knots().front(), s.knots().back()), s.inverse(s.values()[1] * 1.01)});
  return marks;
}

constexpr rs::options sloped{.left = rs::outside::linear};

}  // namespace

TEST_CASE("a refit is the curve that building anew gives, and a failed one changes nothing") {
  const auto check = [](const auto& preset, const std::vector<double>& refused) {
    for (const bool backwards : {false, true}) {
      table<> first = sampled(uneven_knots(21, 0, 2), [](double x) { return std::exp(x); });
      table<> second = sampled(first.x, [](double x) { return 1 + (x * x * x); });
      if (backwards) first = first.reversed(), second = second.reversed();
      auto s = preset(first.x, first.y, sloped);
      const std::vector<double> before = fingerprint(s);
      CHECK_THROWS_AS(s.refit(refused), rs::invalid_data);
      CHECK(s.try_refit({1, 2}).value().cause() == rs::cause::unequal_lengths);
      CHECK(fingerprint(s) == before);
      s.refit(std::list<double>(second.y.begin(), second.y.end()));
      CHECK(fingerprint(s) == fingerprint(preset(second.x, second.y, sloped)));
    }
  };
  std::vector<double> spoilt(21, 1);
  spoilt[7] = -1;
  check(rs::convex, spoilt);
  check(rs::convex_c2, spoilt);
  check(rs::positive, spoilt);
  spoilt[7] = std::nan("");
  check(rs::monotone, spoilt);
}

TEST_CASE("a refit may read the curve's own ranges, and survives a policy that throws") {
  auto s = rs::monotone({2, 1, 0}, {4, 1, 0});
  const std::vector<double> slopes(s.slopes().rbegin(), s.slopes().rend());
  s.refit(s.slopes());
  CHECK(std::ranges::equal(s.values(), slopes));

  const auto picky = [](const rs::table_view<double>& table, std::span<double> out) {
    std::ranges::fill(out, 0);
    if (table.y(0) < 0) throw std::runtime_error("no");
    rs::slopes::blended{}(table, out);
  };
  rs::rational_quadratic t{{0, 1, 2}, {1, 2, 4}, picky, sloped};
  const std::vector<double> before = fingerprint(t);
  CHECK_THROWS_AS(t.refit({-1, 0, 1}), std::runtime_error);
  CHECK(fingerprint(t) == before);
  CHECK_THROWS_AS(rs::monotone_curve<>().refit({1, 2}), rs::invalid_data);
}

}  // namespace refit_tests
