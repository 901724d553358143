// The estimate of a slope that the default policies start from. docs/mathematics.md derives it.
//
// The parabola through a knot and two neighbours gives a first slope. A fourth knot corrects it,
// either as the cubic through all four or as the rational function of degree 2/1. A fifth knot, in
// place of the fourth, corrects it again. The family whose two corrections agree better is trusted,
// and where neither agrees the estimate falls back on a calm slope.
//
// The constants were chosen on graded, rounded and measured tables. Halving or
// doubling one seldom changes the mean error by more than a tenth.
#pragma once

#include <ratspline/detail/estimates/five_point.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The default slopes are at most about this many times a chord beside them, so they reach zero as
/// an interval becomes level. It admits 1/x at x = 1, 10, 100.
inline constexpr int most_chords = 12;

/// a / b for scaled quantities, where b is not negative. A b far below rounding counts as that
/// floor.
template <class V>
RATSPLINE_INLINE constexpr V floored_quotient(const V& a, const V& b) {
  return quotient(a, greater(b, V(epsilon<V>() * epsilon<V>() * epsilon<V>() * epsilon<V>())));
}

/// Four neighbouring intervals, scaled so that their widths sum to 1 and their steepest chord
/// is 1. Nothing that follows then depends on the units, or can overflow.
template <class V>
struct scaled_intervals {
  std::array<V, 4> width;
  std::array<V, 4> chord;
  V unit;  ///< the slope that 1 stands for
  V per_unit;

  RATSPLINE_INLINE constexpr scaled_intervals(const std::array<V, 4>& widths,
                                              const std::array<V, 4>& chords, const V& span)
      : width(widths), chord(chords), unit(0), per_unit(0) {
    const V per_span = quotient(V(1), greater(span, V(smallest_normal<V>())));
    unrolled<4>([&](std::size_t k) RATSPLINE_INLINE_LAMBDA {
      width[k] = greater(unfused_multiply(width[k], per_span), V(epsilon<V>()));
      unit = greater(unit, magnitude(chord[k]));
    });
    unit = divisor_or_one(V(0) < unit, greater(unit, V(smallest_normal<V>())));
    per_unit = quotient(V(1), unit);
    unrolled<4>([&](std::size_t k) RATSPLINE_INLINE_LAMBDA { chord[k] = scaled(chord[k]); });
  }

  RATSPLINE_INLINE constexpr V scaled(const V& slope) const {
    return unfused_multiply(slope, per_unit);
  }

  /// The divided differences of y over three and four knots, from knot k on. The reciprocals do not
  /// wait for the chords, which shortens the chain of divisions.
  RATSPLINE_INLINE constexpr V second_difference(std::size_t k) const {
    return unfused_multiply(chord[k + 1] - chord[k], quotient(V(1), width[k] + width[k + 1]));
  }
  RATSPLINE_INLINE constexpr V third_difference(std::size_t k) const {
    return unfused_multiply(second_difference(k + 1) - second_difference(k),
                            quotient(V(1), (width[k] + width[k + 2]) + width[k + 1]));
  }

  RATSPLINE_INLINE constexpr V largest_bend() const {
    V bend(0);
    unrolled<3>([&](std::size_t k) RATSPLINE_INLINE_LAMBDA {
      bend = greater(bend, magnitude(chord[k + 1] - chord[k]));
    });
    return bend;
  }

  /// 1, but falling to 0 where the chords agree to a millionth, or less in a type wider than
  /// `double`. The corrections fade by this, so that a straight table has derivatives by y.
  RATSPLINE_INLINE constexpr V curvedness() const {
    const auto straight = lesser<element_t<V>>(1e-6F, epsilon<V>() * 4.5e9F);
    return clamped(unfused_multiply(largest_bend(), V(1 / straight)) - V(1), V(0), V(1));
  }

  /// `slope` plus a scaled change.
  RATSPLINE_INLINE constexpr V changed(const V& slope, const V& change) const {
    return saturated(slope + unfused_multiply(change, unit));
  }
};

/// What one further knot adds to the slope of the parabola.
template <class V>
struct correction {
  V cubic;
  V rational;
  V bend;  ///< the second difference with the further knot in place of the knot itself

  /// `second` is the parabola's second difference, and `offsets` the product of its two neighbours'
  /// offsets from the knot. `third` is the third difference with the knot at offset `further`.
  RATSPLINE_INLINE constexpr correction(const V& second, const V& offsets, const V& third,
                                        const V& further)
      : cubic(unfused_multiply(offsets, third)),
        rational(cubic),
        bend(second + unfused_multiply(further, third)) {
    // The rational function has a pole where the bends differ in sign. Magnitudes and a cap keep
    // the correction finite and continuous there.
    const V floor = magnitude(second) * V(element_t<V>(1) / 1024);
    rational = unfused_multiply(
        cubic, floored_quotient(magnitude(second), greater(magnitude(bend), floor)));
  }
};

/// The square, but at most 1e18, so that sums of a few are finite in `float`.
template <class V>
RATSPLINE_INLINE constexpr V squared(const V& value) {
  if constexpr (std::same_as<element_t<V>, double>) {  // nothing scaled overflows when squared
    return lesser(value * value, V(1e18));
  } else {
    const V size = lesser(magnitude(value), V(1'000'000'000));
    return unfused_multiply(size, size);
  }
}

/// part / (part + rest), and zero if both are.
template <class V>
RATSPLINE_INLINE constexpr V share_or_zero(const V& part, const V& rest) {
  return floored_quotient(part, part + rest);
}

/// How far the bends are from all having one sign.
template <class V>
RATSPLINE_INLINE constexpr V opposed(const V& a, const V& b, const V& c) {
  return greater(lesser(greater(greater(a, b), c), -lesser(lesser(a, b), c)), V(0));
}

/// A correction to the slope of the parabola, and the square of its likely error.
template <class V>
struct uncertain {
  V value;
  V variance;
};

/// The mean of two estimates, each weighted by the inverse of its variance.
template <class V>
RATSPLINE_INLINE constexpr uncertain<V> combined(const uncertain<V>& first,
                                                 const uncertain<V>& second) {
  // Both can fit exactly and yet differ. The first then wins, which keeps the mean continuous.
  const V tie_break = squared((first.value - second.value) * V(element_t<V>(1) / 32));
  const V weight = share_or_zero(second.variance + tie_break, first.variance);
  return {towards(second.value, first.value, weight),
          unfused_multiply(first.variance, share_or_zero(second.variance, first.variance))};
}

/// The rational family's variance, from the `spread` of its corrections and the `inflection` among
/// its knots, which it cannot follow.
template <class V>
RATSPLINE_INLINE constexpr V rational_variance(const V& spread, const V& inflection) {
  return squared(spread) + squared(inflection * V(32));
}

/// The quartic's correction, from two cubics' and their weights, which sum to 1. `magnified` is the
/// sum of the weights' magnitudes: 1 inside the table, and more near an end.
template <class V>
RATSPLINE_INLINE constexpr uncertain<V> quartic_of(const std::array<correction<V>, 2>& pair,
                                                   const std::array<V, 2>& weights,
                                                   const V& magnified) {
  return {unfused_multiply(weights[0], pair[0].cubic) + unfused_multiply(weights[1], pair[1].cubic),
          unfused_multiply(squared((pair[0].cubic - pair[1].cubic) * magnified * V(8)), magnified)};
}

/// The same for the rational function of degree 2/2. It is a harmonic mean about `moebius`, the
/// correction of degree 1/1, as in Bulirsch and Stoer's recurrence.
template <class V>
RATSPLINE_INLINE constexpr uncertain<V> rational_of(const std::array<correction<V>, 2>& pair,
                                                    const std::array<V, 2>& weights,
                                                    const V& moebius, const V& inflection,
                                                    const V& coarse) {
  const V a = pair[0].rational - moebius;
  const V b = pair[1].rational - moebius;
  const V mean =
      unfused_multiply(weights[0], magnitude(b)) + unfused_multiply(weights[1], magnitude(a));
  // Near an end one weight is negative. The floors keep the mean from its pole, and take the result
  // to zero with either term.
  const V floor = greater(lesser(magnitude(a), magnitude(b)) * V(element_t<V>(9) / 10),
                          greater(magnitude(a), magnitude(b)) * V(element_t<V>(1) / 16));
  const V harmonic = unfused_multiply(a, floored_quotient(magnitude(b), greater(mean, floor)));
  const V arithmetic = unfused_multiply(weights[0], a) + unfused_multiply(weights[1], b);
  // Two large corrections can agree by accident, so their size counts a little too.
  const V size = squared((magnitude(a) + magnitude(b)) * V(element_t<V>(1) / 32));
  return {moebius + towards(arithmetic, choose(same_sign(a, b), harmonic, V(0)), coarse),
          rational_variance(a - b, inflection) + unfused_multiply(size, coarse)};
}

/// 1 on a coarse table, and falling to 0 as the cubic corrections come to agree within a small
/// part of the change of chord. The safeguards that it fades would cost an order here and there.
template <class V>
RATSPLINE_INLINE constexpr V coarseness(const std::array<correction<V>, 2>& pair, const V& bend) {
  return share_or_zero(squared(pair[0].cubic - pair[1].cubic),
                       squared(bend * V(element_t<V>(1) / 32)));
}

/// The estimate at a knot that has two knots on each side.
template <class V>
class inner_estimate {
 public:
  template <class T>
  RATSPLINE_INLINE constexpr inner_estimate(const table_view<T>& table, std::size_t i)
      : knot_(table, i),
        near_({table.template width<V>(i - 2), table.template width<V>(i - 1),
               table.template width<V>(i), table.template width<V>(i + 1)},
              {table.template chord<V>(i - 2), knot_.left, knot_.right,
               table.template chord<V>(i + 1)},
              table.template x<V>(i + 2) - table.template x<V>(i - 2)),
        calm_(knot_.harmonic()),
        second_(near_.second_difference(1)),
        pair_{correction<V>(second_, offsets(), near_.third_difference(0), -behind()),
              correction<V>(second_, offsets(), near_.third_difference(1), ahead())} {}

  RATSPLINE_INLINE constexpr const three_point<V>& knot() const { return knot_; }

  RATSPLINE_INLINE constexpr V slope() const {
    const V moebius = near_.scaled(calm_) - near_.scaled(knot_.parabola());
    const V inflection =
        opposed(second_, pair_[0].bend, pair_[1].bend) * near_.width[1] * knot_.right_share;
    const V coarse = coarseness(pair_, near_.chord[2] - near_.chord[1]);
    const uncertain<V> best =
        combined(quartic_of(pair_, {ahead(), behind()}, V(1)),
                 rational_of(pair_, {ahead(), behind()}, moebius, inflection, coarse));
    const V change = best.value - moebius;
    const V doubt = unfused_multiply(best.variance, coarse * V(element_t<V>(1) / 128));
    return near_.changed(calm_,
                         change * near_.curvedness() * share_or_zero(squared(change), doubt));
  }

 private:
  RATSPLINE_INLINE constexpr V behind() const { return near_.width[0] + near_.width[1]; }
  RATSPLINE_INLINE constexpr V ahead() const { return near_.width[2] + near_.width[3]; }
  RATSPLINE_INLINE constexpr V offsets() const {
    return -unfused_multiply(near_.width[1], near_.width[2]);
  }

  three_point<V> knot_;
  scaled_intervals<V> near_;
  V calm_;
  V second_;
  std::array<correction<V>, 2> pair_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
