// What every preset promises: one curve in any units, continuity in y, and staying near the data.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/catch.hpp"
#include "../support/measure.hpp"
#include "../support/presets.hpp"
#include "../support/tables.hpp"

namespace promises_tests {

namespace rs = ratspline;
using namespace support;

namespace {

/// Small whole numbers, where ties are common, or uneven ones. They wander, rise or are convex.
table<> everyday_table(dice& roll) {
  const bool whole = !roll.one_in(3);
  const bool even = whole && roll.one_in(2);
  const std::size_t kind = roll.below(4);
  const auto number = [&](std::size_t limit) {
    return whole ? static_cast<double>(roll.below(limit)) : roll.spread(2);
  };
  table<> data{{0}, {number(8)}};
  double chord = -number(5);
  for (const std::size_t size = 3 + roll.below(roll.one_in(20) ? 120 : 8); data.x.size() < size;) {
    const double width = even ? 1 : number(3) + (whole ? 1 : 0);
    data.x.push_back(data.x.back() + width);
    const double step = kind == 0 ? number(4) : chord * width;
    data.y.push_back(kind < 2 ? data.y.back() + step : number(8));
    chord += number(4);
  }
  const double shift = number(2) - std::ranges::min(data.y);
  for (double& y : data.y) y += shift;
  return data;
}

std::vector<double> samples_of(const table<>& data) {
  std::vector<double> x;
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    for (const double t : {0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999})
      x.push_back(std::lerp(data.x[i], data.x[i + 1], t));
  }
  return x;
}

double range_of(const table<>& data) { return std::ranges::max(data.y) - std::ranges::min(data.y); }

double largest_gap(const table<>& data, const std::function<double(double)>& one,
                   const std::function<double(double)>& other) {
  double gap = 0;
  for (const double x : samples_of(data)) gap = larger(gap, std::abs(one(x) - other(x)));
  return gap;
}

/// Runs `check` for each preset that accepts the table. Every other table touches its bounds.
void on_tables(
    std::uint64_t count,
    const std::function<void(const method&, const table<>&, const settings&, dice&)>& check) {
  for (std::uint64_t seed = 0; seed < seeds(count); ++seed) {
    dice roll(seed);
    const table<> data = everyday_table(roll);
    const settings bounds{0, std::ranges::max(data.y) + static_cast<double>(seed % 2)};
    for (const method& way : presets()) {
      CAPTURE(seed, way.name, data.x, data.y);
      if (way.through(data, bounds)) check(way, data, bounds, roll);
    }
  }
  SUCCEED();
}

/// Where mathematics forces a jump, read from the table: at a knot between two straight runs, and
/// for a curve that cannot overshoot, where a run ends at a turn. A level interval is such a run.
bool has_forced_corner(const table<>& data, bool monotone) {
  const std::size_t count = data.x.size() - 1;
  const auto runs = [&](std::size_t i, std::size_t beyond) {
    return (data.chord(i) == 0 && (monotone || beyond >= count)) ||
           (beyond < count && data.chord(i) == data.chord(beyond));
  };
  for (std::size_t i = 1; i < count; ++i) {
    const bool left = runs(i - 1, i - 2);
    const bool right = runs(i, i + 1);
    if (data.chord(i - 1) == data.chord(i)) continue;
    if (left && right) return true;
    if (monotone && (left || right) && data.chord(i - 1) * data.chord(i) < 0) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("a curve does not depend on the units, the origin of y or the direction of x") {
  // No shift cancels digits. One that did would leave a straight run bent by more than its
  // rounding.
  struct change {
    double x_unit;
    double y_unit;
    double y_origin;
  };
  on_tables(400, [](const method& way, const table<>& data, const settings& bounds, dice&) {
    const any_curve s = way.make(data, bounds);
    for (const change& to :
         {change{0.1, 1, 0}, {-1, 1, 0}, {1, 1, 0.1}, {-3.7e5, 1e-7 / 3, 0}, {1, -0.3, -20}}) {
      if (way.name == "positive" && to.y_origin != 0) continue;  // its bound stays at zero
      const auto new_y = [&](double y) { return (to.y_unit * y) + to.y_origin; };
      table<> other = data;
      for (double& x : other.x) x *= to.x_unit;
      for (double& y : other.y) y = new_y(y);
      const auto [low, high] = std::minmax({new_y(bounds.low), new_y(bounds.high)});
      const any_curve t = way.make(other, {low, high});
      const double gap = largest_gap(
          data, s, [&](double x) { return (t(to.x_unit * x) - to.y_origin) / to.y_unit; });
      INSIST(gap <= 1e-9 * (1 + range_of(data)), gap, to.x_unit, to.y_unit, to.y_origin);
    }
  });
}

TEST_CASE("a periodic curve does not depend on the row at which its table starts") {
  on_tables(300, [](const method& way, table<> data, settings chosen, dice& roll) {
    if (way.name.starts_with("convex")) return;  // only one start can be convex
    chosen.sides = {rs::outside::periodic, rs::outside::periodic};
    data.y.back() = data.y.front();
    const table<> other = rotated(data, 1 + roll.below(data.x.size() - 2));
    const double gap = largest_gap(data, way.make(data, chosen), way.make(other, chosen));
    INSIST(gap <= 1e-9 * (1 + range_of(data)), gap, other.x.front());
  });
}

TEST_CASE("a C1 preset moves by a hair when a value does, and has no hidden corner") {
  on_tables(600, [](const method& way, const table<>& data, const settings& bounds, dice& roll) {
    const bool keeps_both = way.name == "shape_preserving";
    if (way.name.ends_with("c2") || (keeps_both && has_forced_corner(data, true))) return;
    const any_curve s = way.make(data, bounds);
    for (const double hair : {1e-9, -1e-9, 1e-5, -1e-5}) {
      table<> moved = data;
      moved.y[roll.below(data.y.size())] += hair;
      const auto t = way.through(moved, bounds);
      if (!t) continue;
      const double gap = largest_gap(data, s, *t);
      // A jump would be 1e7 hairs or more. A wide interval after a narrow one can magnify by 1e3.
      INSIST(gap <= 1e4 * std::abs(hair), gap, hair);
      if (way.name == "convex" && has_forced_corner(data, false)) continue;
      // A hidden corner is a change of slope within a sliver of an interval, next to a knot.
      for (std::size_t i = 1; i + 1 < data.x.size(); ++i) {
        const double sliver = 1e-4 * std::min(data.x[i + 1] - data.x[i], data.x[i] - data.x[i - 1]);
        const auto turn = [&](const any_curve& u) {
          return u.first(data.x[i] + sliver) - u.first(data.x[i] - sliver);
        };
        INSIST(std::abs(turn(*t) - turn(s)) <= 1000 * std::abs(hair) + 1e-3, i, hair, turn(*t),
               turn(s));
      }
    }
  });
}

TEST_CASE("a C2 preset moves by a hair too, unless the data gain or lose a bend or a turn") {
  on_tables(300, [](const method& way, const table<>& data, const settings& bounds, dice& roll) {
    for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
      if (data.chord(i) == 0 || (i > 0 && data.chord(i) == data.chord(i - 1))) return;
    }
    table<> moved = data;
    double& y = moved.y[roll.below(data.y.size())];
    if (!way.name.ends_with("c2") || y == bounds.low || y == bounds.high) return;
    y += 1e-9;
    const double gap = largest_gap(data, way.make(data, bounds), way.make(moved, bounds));
    INSIST(gap <= 1e-5, gap);
  });
}

TEST_CASE("no preset leaves the range by over half, and none at all if the data never turn") {
  on_tables(600, [](const method& way, table<> data, const settings&, dice& roll) {
    // Stretching or squeezing the outer intervals is what makes other curves swing.
    if (roll.one_in(2)) {
      const std::size_t from = 1 + roll.below(data.x.size() - 1);
      const double extra = (data.x[from] - data.x[from - 1]) * (roll.spread(5) - 1);
      for (std::size_t i = from; i < data.x.size(); ++i) data.x[i] += extra;
    }
    const auto s = way.through(data);
    if (!s) return;
    const bool turns =
        !std::ranges::is_sorted(data.y) && !std::ranges::is_sorted(data.reversed().y);
    const double ripple = way.name == "smooth_c2" || way.name == "bounded_c2" ? 1e-3 : 0;
    const double allowed = range_of(data) * (turns ? 0.5 : ripple) * (1 + 1e-12);
    const auto [low, high] = std::ranges::minmax(data.y);
    for (const double x : samples_of(data)) {
      INSIST(low - allowed <= (*s)(x) && (*s)(x) <= high + allowed, x, (*s)(x));
    }
  });
}

}  // namespace promises_tests
