// The search for tensions on tables that are long enough to be solved in several stretches.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/c2.hpp"
#include "../support/paths.hpp"

namespace c2_long_tables_tests {

namespace rs = ratspline;
using namespace support;

namespace {

/// Rough, or whole numbers with many ties, or smooth but for rare spikes. It ends at its first y.
table<> long_table(std::uint64_t seed) {
  dice roll(seed);
  table<> data = rough_table(roll, 520 + roll.below(600), 2, false);
  for (std::size_t i = 0; i < data.x.size(); ++i) {
    data.x[i] = std::round(data.x[i] * 1024);  // so that mirroring and rotating are exact
    if (seed % 3 == 1) data.y[i] = std::round(data.y[i]);
    if (seed % 3 == 2) data.y[i] = std::sin(data.x[i] / 1e5) + (roll.one_in(300) ? 0.1 : 0);
  }
  data.y.back() = data.y.front();
  return data;
}

/// Calls `check(make)` for each preset that searches for tensions, open and periodic.
template <class Check>
void for_each_search(const Check& check) {
  for (const rs::outside beyond : {rs::outside{}, rs::outside::periodic}) {
    check([=](const table<>& data) { return rs::shape_preserving_c2(data.x, data.y, beyond); });
    check([=](const table<>& data) { return rs::smooth_c2(data.x, data.y, beyond); });
  }
}

/// Whether `other(x)` is s(x) to rounding, in the middle of every interval.
template <class Curve, class Other>
void check_same_curve(const table<>& data, const Curve& s, const Other& other) {
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    const double x = (data.x[i] + data.x[i + 1]) / 2;
    INSIST(std::abs(other(x) - s(x)) <= 1e-12 * (1 + std::abs(s(x))), i);
  }
}

}  // namespace

TEST_CASE("the tensions of a long table are the same on every instruction set") {
  for (std::uint64_t seed = 0; seed < seeds(6); ++seed) {
    CAPTURE(seed);
    const table<> data = long_table(seed);
    for_each_search([&](const auto& make) {
      const auto widest = make(data);
      for (const path& each : paths()) {
        const forced_path force(each.set);
        const auto s = make(data);
        CHECK(std::ranges::equal(s.slopes(), widest.slopes()));
        for (std::size_t i = 0; i + 1 < data.x.size(); ++i)
          INSIST(s(data.x[i] + 40) == widest(data.x[i] + 40), i);
      }
    });
  }
}

// The stretches start from the left, so the mirror image is cut at other knots.
TEST_CASE("a long table and its mirror image have one curve") {
  for (std::uint64_t seed = 0; seed < seeds(9); ++seed) {
    CAPTURE(seed);
    const table<> data = long_table(seed);
    table<> mirrored = data.reversed();
    for (double& x : mirrored.x) x = -x;
    for_each_search([&](const auto& make) {
      const auto other = make(mirrored);
      check_same_curve(data, make(data), [&](double x) { return other(-x); });
    });
  }
}

TEST_CASE("a long periodic table has one curve, wherever it starts") {
  for (std::uint64_t seed = 0; seed < seeds(9); ++seed) {
    CAPTURE(seed);
    const table<> data = long_table(seed);
    const table<> later = rotated(data, 1 + ((seed * 61) % 500));
    const auto check = [&](const auto& preset) {
      check_same_curve(data, preset(data.x, data.y, rs::outside::periodic),
                       preset(later.x, later.y, rs::outside::periodic));
    };
    check(rs::shape_preserving_c2);
    check(rs::smooth_c2);
  }
}

// Its y fall to 1e-307 within forty knots, and then stay level. Solving only near the changes would
// leave a moment from the first round beside the tail, and it would swamp the tail's own.
TEST_CASE("a steep tail is not disturbed by what an earlier round left beyond it") {
  dice roll(268);
  const table<> data = hard_table<double>(roll, steep<double>);
  CHECK(rs::smooth_c2(data.x, data.y).convergence().rounds < 20);
}

TEST_CASE("elimination from both ends recovers a known solution, for every size") {
  dice roll(1);
  for (std::size_t size = 1; size < 12; ++size) {
    std::vector<double> known(size + 2, 0);
    for (std::size_t i = 1; i <= size; ++i) known[i] = roll.uniform(-1, 1);
    const auto row = [&](std::size_t i) {
      rs::detail::equation<double> made{roll.uniform(-1, 1), 3, roll.uniform(-1, 1), 0};
      made.right = (made.below * known[i]) + (3 * known[i + 1]) + (made.above * known[i + 2]);
      return made;
    };
    std::vector<double> x(size);
    std::vector<double> factors(size);
    rs::detail::solve_dominant(x.data(), factors.data(), size, row,
                               [](std::size_t k) { return k; });
    for (std::size_t i = 0; i < size; ++i) INSIST(std::abs(x[i] - known[i + 1]) < 1e-15, size, i);
  }
}

}  // namespace c2_long_tables_tests
