// The C2 presets on hard random tables.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "support/c2.hpp"

namespace c2_presets_tests {

namespace rs = ratspline;
using namespace support;

namespace {

template <class T, class Make, class Check>
void on_seeds(table<T> (*draw)(dice&), const Make& make, const Check& check) {
  for (std::uint64_t seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<T> data = draw(roll);
    REQUIRE_FALSE(would_trap([&] { use(make(data).slopes()[0]); }));
    const auto s = make(data);
    CHECK(s.convergence().residual <= 16 * static_cast<double>(eps<T>));
    check(s, data, roll);
    if (seed % 8 == 0) CHECK(std::ranges::equal(make(data.reversed()).slopes(), s.slopes()));
  }
}

template <class T>
table<T> any_table(dice& roll) {
  return hard_table<T>(roll, steep<T>);
}

/// Far enough from underflow to have all its digits.
template <class T>
bool resolved(T value) {
  return std::abs(value) > std::numeric_limits<T>::min() / eps<T>;
}

template <class T>
bool keeps_on(const table<T>& data, std::size_t i) {
  return resolved(data.chord(i - 1)) && resolved(data.chord(i)) &&
         (data.chord(i - 1) > 0) == (data.chord(i) > 0);
}

/// Neither piece at knot i is a chord.
template <class Curve>
bool both_bend(const Curve& s, std::size_t i) {
  const auto pieces = rs::detail::access::pieces_of(s).segments();
  return std::ranges::all_of(pieces.subspan(i - 1, 2), [](const auto& piece) {
    return resolved(piece.a) && resolved(piece.b);
  });
}

}  // namespace

TEMPLATE_TEST_CASE("monotone_c2 is monotone to the last bit, and C2 inside each run", "", float,
                   double) {
  using T = TestType;
  on_seeds<T>(
      any_table<T>, [](const table<T>& data) { return rs::monotone_c2(data.x, data.y); },
      [](const auto& s, const table<T>& data, dice& roll) {
        check_monotone_to_the_bit(s, data, roll);
        check_c2_where(s, [&](std::size_t i) { return keeps_on(data, i); });
      });
}

TEMPLATE_TEST_CASE("convex_c2 is convex, and C2 inside each run", "", float, double) {
  using T = TestType;
  on_seeds<T>(
      hard_convex_table<T>, [](const table<T>& data) { return rs::convex_c2(data.x, data.y); },
      [](const auto& s, const table<T>& data, dice& roll) {
        check_convex(s, data, roll);
        if (rs::shape_of(data.x, data.y).monotone) check_monotone(s, data, roll);
        check_c2_where(s, [&](std::size_t i) { return both_bend(s, i); });
      });
}

TEMPLATE_TEST_CASE("shape_preserving_c2 keeps the shape, and is C2 but at turns and runs", "",
                   float, double) {
  using T = TestType;
  for (const auto draw : {any_table<T>, hard_convex_table<T>}) {
    on_seeds<T>(
        draw, [](const table<T>& data) { return rs::shape_preserving_c2(data.x, data.y); },
        [](const auto& s, const table<T>& data, dice& roll) {
          check_shape_preserving(s, data, roll);
          const rs::detail::bend_pattern<T> bends(rs::detail::access::pieces_of(s).view());
          check_c2_where(s, [&](std::size_t i) {
            return keeps_on(data, i) && !bends.in_straight_run(i - 1) &&
                   !bends.in_straight_run(i) && both_bend(s, i);
          });
        });
  }
}

TEMPLATE_TEST_CASE("bounded_c2 stays within bounds, and is C2 at every knot clear of them", "",
                   float, double) {
  using T = TestType;
  on_seeds<T>(
      any_table<T>,
      [](const table<T>& data) {
        return rs::bounded_c2(data.x, data.y, std::ranges::min(data.y), std::ranges::max(data.y));
      },
      [](const auto& s, const table<T>& data, dice& roll) {
        const T low = std::ranges::min(data.y);
        const T high = std::ranges::max(data.y);
        check_bounded(s, data, low, high, roll);
        check_c2_where(s, [&](std::size_t i) {
          return low < data.y[i] && data.y[i] < high && both_bend(s, i);
        });
      });
}

TEST_CASE("on rough tables the measured jumps are rounding, and every other one is reported") {
  for (std::uint64_t seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const table<> data = rough_table(roll, seed % 20 == 0 ? 600 : 40, 3, false);
    const auto check = [&](const auto& s, bool at_turns_too) {
      const std::vector<std::size_t> reported = s.curvature_jumps();
      for (std::size_t i = 1; i + 1 < data.x.size(); ++i) {
        const double before = one_sided<2>(s, i - 1, i);
        const double after = one_sided<2>(s, i, i);
        const bool jumps =
            std::abs(after - before) > 1e-9 * std::max(std::abs(before), std::abs(after));
        INSIST(jumps == std::ranges::binary_search(reported, i), i, before, after);
        INSIST(!jumps || (!at_turns_too && !keeps_on(data, i)), i, before, after);
      }
    };
    check(rs::monotone_c2(data.x, data.y), false);
    check(rs::shape_preserving_c2(data.x, data.y), false);
    const auto smooth = rs::smooth_c2(data.x, data.y);
    check(smooth, true);
    CHECK(smooth.false_bends().empty());
    for (std::size_t i = 1; i + 2 < data.x.size(); ++i) {
      INSIST(!keeps_on(data, i) || !keeps_on(data, i + 1) || smooth.trend(i) != rs::trend::mixed,
             i);
    }
  }
}

TEST_CASE("hardly any tension could be halved") {
  std::uint64_t raised = 0;
  std::uint64_t needless = 0;
  for (std::uint64_t seed = 0; seed < seeds(40); ++seed) {
    dice roll(seed);
    const table<> data = rough_table(roll, 30, 2, true);
    const auto s = rs::shape_preserving_c2(data.x, data.y);
    std::vector<double> r;
    for (const auto& piece : rs::detail::access::pieces_of(s).segments().first(29))
      r.push_back(1 + (piece.gamma / piece.alpha));
    const rs::slopes::with_ends ends{rs::slopes::c2{}, s.slopes().front(), s.slopes().back()};
    for (std::size_t j = 0; j < r.size(); ++j) {
      if (r[j] == 3) continue;
      const auto survives = [&](double divisor) {
        std::vector<double> slacker = r;
        slacker[j] = std::max(3.0, r[j] / divisor);
        const rs::rational_cubic other{data.x, data.y, ends, rs::shape::given{slacker}};
        bool rises = true;
        for (std::size_t k = 0; k < r.size(); ++k)
          rises = rises && other.trend(k) == rs::trend::rising;
        return rises && other.false_bends().empty();
      };
      ++raised;
      needless += survives(2) ? 1U : 0U;
      CHECK(r[j] < 1e5);
    }
  }
  CHECK(raised > seeds(200));
  CHECK(needless <= raised / 20);  // easing one can free another that was tried before it
}

TEST_CASE("smooth_c2 lets a peak fall between knots, and barely ripples a level run") {
  const table<> wave = sampled({0, 0.5, 1.2, 1.9, 2.6, 3}, [](double x) { return std::sin(x); });
  CHECK(std::abs(rs::smooth_c2(wave.x, wave.y)(1.57) - 1) < 5e-3);
  CHECK(rs::bounded_c2(wave.x, wave.y, 0, 0.96)(1.57) <= 0.96);
  const auto step = rs::smooth_c2({0, 1, 2, 3, 4, 5}, {0, 0, 0, 1, 1, 1});
  CHECK(step.curvature_jumps().empty());
  for (const double x : even_knots(201, 0, 2)) CHECK(std::abs(step(x)) <= 1e-3);
}

}  // namespace c2_presets_tests
