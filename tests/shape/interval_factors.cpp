// The free factors of Sarfraz and Hussain's rules, given as ranges.
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <list>
#include <type_traits>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/checks.hpp"

namespace interval_factors_tests {

namespace rs = ratspline;
using namespace support;
using numbers = std::vector<double>;

namespace {

// A rule with one number for each factor is still a plain constant, with public members.
constexpr rs::shape::monotone_margin plain_margin{2};
static_assert(plain_margin.margin == 2 && rs::shape::convex_margin(3).margin == 3);
static_assert(rs::shape::positive_even{}.r == 1 && rs::shape::positive_biased{2}.q == 1);
static_assert(rs::shape::monotone_biased{2, 3}.k == 3);
static_assert([] {
  rs::shape::monotone_biased rule{2, 3};
  auto& [l, k] = rule;
  l = 4;
  const auto& [monotone] = plain_margin;
  const auto [convex] = rs::shape::convex_margin{5};
  return rule.l == 4 && k == 3 && monotone == 2 && convex == 5;
}());
static_assert(!std::is_convertible_v<numbers, rs::shape::monotone_margin>);
constexpr rs::rational_cubic<float, rs::slopes::blended, rs::shape::monotone_margin, 3> fixed{
    {0, 1, 2}, {0, 1, 4}, {}, plain_margin};
static_assert(fixed(0.5F) > 0 && fixed(0.5F) < 1);

template <class Rule>
rs::biased_cubic_curve<> curve_of(const table<>& data, const Rule& rule) {
  return rs::biased_cubic{data.x, data.y, rs::slopes::arithmetic<2>{}, rule};
}

/// Each piece must be the one that its own factors give, as plain numbers for the whole curve.
template <class Make>
void check_pieces(const table<>& data, const numbers& first, const numbers& second,
                  const Make& make) {
  numbers inside;
  numbers expected;
  for (std::size_t k = 0; k < first.size(); ++k) {
    inside.push_back((0.3 * data.x[k]) + (0.7 * data.x[k + 1]));
    expected.push_back(curve_of(data, make(first[k], second[k]))(inside[k]));
  }
  for (const path& forced : paths()) {
    CAPTURE(forced.name);
    const forced_path force(forced.set);
    CHECK(batch_of(curve_of(data, make(first, second)), inside) == expected);
  }
}

}  // namespace

TEST_CASE("each interval takes its own factors, in the order given") {
  for (std::uint64_t seed = 0; seed < seeds(12); ++seed) {
    CAPTURE(seed);
    dice roll(seed);
    const numbers x = uneven_knots(2 + roll.below(30), -3, 4);
    const table<> data = sampled(seed % 2 == 0 ? x : numbers(x.rbegin(), x.rend()),
                                 [](double at) { return std::cosh(at) - 0.999; });
    numbers first(x.size() - 1);
    numbers second(x.size() - 1);
    for (double& factor : first) factor = roll.uniform(2, 9);
    for (double& factor : second) factor = std::round(roll.uniform(2, 4));
    using namespace rs::shape;
    check_pieces(data, first, second, [](auto& r, auto& q) { return positive_biased{r, q}; });
    check_pieces(data, first, second, [](auto& r, auto& q) { return positive_even{r, q}; });
    check_pieces(data, first, second, [](auto& l, auto& k) { return monotone_biased{l, k}; });
    check_pieces(data, first, second, [](auto& q, auto&) { return monotone_margin{q}; });
    check_pieces(data, first, second, [](auto& q, auto&) { return convex_margin{q}; });
  }
}

TEST_CASE("ranges of factors give the paper's parameters, and mix with numbers") {
  // The chords are 1 and 3, so v = l d0 / chord and w = k d1 / chord are as given below.
  const numbers x{0, 1, 2};
  const numbers y{0, 1, 4};
  const rs::slopes::given slopes{0.5, 1.5, 6.0};
  const rs::biased_cubic chosen{x, y, slopes, rs::shape::monotone_biased{std::list{2, 8}, 3}};
  const rs::biased_cubic given{x, y, slopes, rs::shape::given{numbers{1, 4}, numbers{4.5, 6}}};
  for (const double at : {0.2, 0.9, 1.4}) CHECK(std::abs(chosen(at) - given(at)) < 1e-15);

  const table<> data{x, y};
  CHECK(curve_of(data, rs::shape::positive_biased{std::array{3.F, 3.F}})(0.5) ==
        curve_of(data, rs::shape::positive_biased{3})(0.5));
}

TEST_CASE("a rule and its curves keep their own copy of a range") {
  const table<> data{{0, 1, 2}, {0, 1, 4}};
  rs::shape::monotone_margin rule{1};
  rule.margin = 50;
  const double taut = curve_of(data, rule)(1.5);
  CHECK(taut != curve_of(data, plain_margin)(1.5));

  numbers margins{2, 50};
  rule = rs::shape::monotone_margin{margins};
  margins.clear();
  rs::biased_cubic s{data.x, data.x, rs::slopes::arithmetic<2>{}, rule};
  rule = plain_margin;
  auto copy = s;
  s = rs::biased_cubic{data.x, data.x, rs::slopes::arithmetic<2>{}, rule};
  copy.refit(data.y);
  CHECK((copy(1.5) == taut && copy(0.5) == curve_of(data, rule)(0.5)));
}

TEST_CASE("a bad range of factors is refused, with its interval") {
  const table<> data{{3, 2, 1, 0}, {9, 4, 1, 0}};
  const auto check = [&](const auto& rule, rs::cause cause, std::size_t index, const char* text) {
    check_refusal([&] { curve_of(data, rule); }, cause, index, text);
  };
  using namespace rs::shape;
  check(convex_margin{numbers{}}, rs::cause::unequal_lengths, 0,
        "the table has 3 intervals, but 0 values of a parameter were given");
  check(monotone_biased{2, numbers(4, 2)}, rs::cause::unequal_lengths, 3,
        "the table has 3 intervals, but 4 values of a parameter were given");
  check(monotone_margin{numbers{0, 1, -1}}, rs::cause::bad_parameter, 2,
        "the margin must be finite and at least 0, but on interval 2 it is -1");
  check(positive_even{1, numbers{1, std::nan(""), 1}}, rs::cause::bad_parameter, 1,
        "q must be finite and at least 1, but on interval 1 it is nan");
  check(positive_biased{0.5, numbers{1, 1, 1}}, rs::cause::bad_parameter, 0,
        "r must be finite and at least 1, but it is 0.5");
  check(monotone_biased{numbers{2, 2, 1.5}, 2}, rs::cause::bad_parameter, 2,
        "l and k must be positive and finite with 1/l + 1/k <= 1, but on interval 2 they are 1.5 "
        "and 2");
}

}  // namespace interval_factors_tests
