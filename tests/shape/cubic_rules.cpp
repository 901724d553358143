// Each form with each rule and each slope policy, on hard random tables.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/cubics.hpp"
#include "../support/estimators.hpp"
#include "../support/measure.hpp"
#include "../support/shapes.hpp"

namespace cubic_rules_tests {

namespace rs = ratspline;
namespace shape = rs::shape;
using namespace support;

namespace {

using cubic = rs::rational_cubic_curve<double>;
using skewed = rs::biased_cubic_curve<double>;

template <class Visit>
void for_each_monotone_rule(const Visit& visit) {
  with_rule<rational, cubic>("rational 3.9", shape::monotone{}, visit);
  with_rule<rational, cubic>("rational 3.8", shape::monotone_margin{0}, visit);
  with_rule<biased, skewed>("biased 4.46", shape::monotone_margin{0}, visit);
  with_rule<biased, skewed>("biased 4.42", shape::monotone_biased{1.25, 5}, visit);
  with_rule<tension, cubic>("tension", shape::monotone{}, visit);
  with_rule<weighted, cubic>("weighted", shape::monotone{}, visit);
}

template <class Visit>
void for_each_convex_rule(const Visit& visit) {
  with_rule<rational, cubic>("rational 3.21", shape::convex{}, visit);
  with_rule<rational, cubic>("rational 3.20", shape::convex_margin{1}, visit);
  with_rule<biased, skewed>("biased 5.58", shape::convex_margin{0}, visit);
  with_rule<tension, cubic>("tension", shape::convex{}, visit);
  with_rule<weighted, cubic>("weighted", shape::convex{}, visit);
}

template <class Visit>
void for_each_positive_rule(const Visit& visit) {
  with_rule<biased, skewed>("biased 3.30", shape::positive_biased{}, visit);
  with_rule<biased, skewed>("biased 3.30, scaled", shape::positive_biased{1.5, 4}, visit);
  with_rule<biased, skewed>("biased 3.32", shape::positive_even{1, 2}, visit);
  with_rule<rational, cubic>("rational", shape::positive{}, visit);
}

/// Calls `check(curve, table, dice)` for every slope policy on tables from `draw`.
template <class Draw, class Check>
auto on_hard_tables(Draw draw, Check check) {
  return [=](const char* rule, const auto& make) {
    std::vector<estimator<double>> policies = estimators<double>();
    policies.push_back({"convex", rs::slopes::convex{}});
    for (std::uint64_t seed = 0; seed < seeds(165); ++seed) {
      const auto& [name, policy] = policies[seed % policies.size()];
      INFO(rule << ", " << name << ", seed " << seed);
      dice roll(seed);
      const table<> data = draw(roll);
      const auto s = make(data, {policy});
      check(s, data, roll);
      if (seed % 8 != 0) continue;
      const auto queries = shuffled(probes(roll, data.x), roll);
      check_paths_identical(s, queries);
      check_raises_nothing([&, &fill = policy] { return make(data, {fill}); }, queries);
    }
  };
}

table<> any_table(dice& roll) { return hard_table<double>(roll, steep<double>); }

}  // namespace

TEST_CASE("the monotone rules") {
  for_each_monotone_rule(
      on_hard_tables(any_table, [](const auto& s, const table<>& data, dice& roll) {
        check_monotone(s, data, roll);
        check_smooth(s);
      }));
}

TEST_CASE("the convex rules") {
  for_each_convex_rule(on_hard_tables(
      hard_convex_table<double>,
      [](const auto& s, const table<>& data, dice& roll) { check_convex(s, data, roll); }));
}

TEST_CASE("the positive rules") {
  for_each_positive_rule(
      on_hard_tables([](dice& roll) { return absolute(any_table(roll)); },
                     [](const auto& s, const table<>& data, dice& roll) {
                       check_bounded(s, data, 0.0, std::numeric_limits<double>::infinity(), roll);
                     }));
}

TEST_CASE("given slopes within an ulp of their chord, or 1e30 times it") {
  const auto gaps = [](double chord) {
    return std::vector{above(std::abs(chord)) - std::abs(chord), 1e-9, 0.1, 1.0, 1e30};
  };
  for_each_convex_rule([&](const char* rule, const auto& make) {
    dice roll(1);
    for (const double sign : {1.0, -1.0}) {
      const table<> data{{0.1, 0.8}, {0.3, 0.3 + (sign * 0.9)}};
      for (const double a : gaps(data.chord(0))) {
        for (const double b : gaps(data.chord(0))) {
          INFO(rule << ": " << a << ", " << b);
          const auto s = make(
              data, own_slopes<double>({data.chord(0) - (sign * a), data.chord(0) + (sign * b)}));
          check_bend(s, data, 0, sign, roll);
          CHECK(sign * s(0.5) <= (sign * (0.3 + (0.4 * data.chord(0)))) + 1e-15);
        }
      }
    }
  });
  for_each_monotone_rule([&](const char* rule, const auto& make) {
    dice roll(2);
    const table<> data{{0.1, 0.8}, {1.2, 0.3}};
    for (const double first : {0.0, 1e-30, below(1.0), 1.0, above(1.0), 1.9}) {
      for (const double last : {0.0, below(1.0), above(1.0), 3.0, above(3.0), 1e30}) {
        INFO(rule << ": " << first << ", " << last);
        check_monotone(
            make(data, own_slopes<double>({first * data.chord(0), last * data.chord(0)})), data,
            roll);
      }
    }
  });
}

TEST_CASE("the tension form is monotone whenever any tension can be") {
  // The least slope over a grid of tensions, from the paper's own (3.4).
  const auto best_least_slope = [](double first, double last) {
    double best = -1e300;
    for (int j = -400; j <= 400; ++j) {
      const double r = std::exp(j / 25.0);
      double least = 1e300;
      for (const double t : even_knots(201, 0, 1)) {
        const double u = 1 - t;
        const double top = (r * r * first * u * u * u) +
                           (r * ((r * (2 - first)) + 4 - (2 * last)) * t * u * u) +
                           ((2 - last + (r * (4 - (2 * first)))) * t * t * u) + (last * t * t * t);
        least = smaller(least, top / (((r * u) + t) * ((r * u) + t)));
      }
      best = larger(best, least);
    }
    return best;
  };
  const table<> data{{0, 1}, {0, 1}};
  dice roll(3);
  int refused = 0;
  for (int k = 0; k < 100; ++k) {
    const double first = roll.uniform(1.5, 4);
    const double last = roll.uniform(1.5, 9);
    CAPTURE(first, last);
    try {
      check_monotone(
          rs::tension_cubic{data.x, data.y, own_slopes<double>({first, last}), shape::monotone{}},
          data, roll);
    } catch (const rs::invalid_data&) {
      ++refused;
      CHECK(best_least_slope(first, last) < 1e-3);
    }
  }
  CHECK((refused > 20 && refused < 80));
}

}  // namespace cubic_rules_tests
