// The estimate of a slope that the default policies start from. docs/mathematics.md derives it.
//
// The parabola through a knot and two neighbours gives a first slope. A fourth knot corrects it,
// either as the cubic through all four or as the rational function of degree 2/1. A fifth knot, in
// place of the fourth, corrects it again. The family whose two corrections agree better is trusted,
// and where neither agrees the estimate falls back on a calm slope.
//
// The constants were chosen on graded, rounded and measured tables. None is critical: halving or
// doubling one changes the mean error by a few percent.
#pragma once

#include <array>
#include <cstddef>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/slopes/five_point.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The default slopes are at most about this many times a chord beside them, so they reach zero as
/// an interval becomes level. It admits 1/x at x = 1, 10, 100.
inline constexpr int most_chords = 12;

/// Up to four neighbouring intervals, scaled so that their widths sum to 1 and their steepest chord
/// is 1. Nothing that follows then depends on the units, or can overflow.
template <class V, std::size_t Intervals>
struct scaled_intervals {
  std::array<V, Intervals> width;
  std::array<V, Intervals> chord;
  V unit;  ///< the slope that 1 stands for
  V per_unit;

  RATSPLINE_INLINE constexpr scaled_intervals(const std::array<V, Intervals>& widths,
                                              const std::array<V, Intervals>& chords, const V& span)
      : width(widths), chord(chords), unit(smallest_normal<V>()), per_unit(unit) {
    const V per_span = quotient(V(1), greater(span, V(smallest_normal<V>())));
    unrolled<Intervals>([&](std::size_t k) RATSPLINE_INLINE_LAMBDA {
      width[k] = greater(product(width[k], per_span), V(epsilon<V>()));
      unit = greater(unit, magnitude(chord[k]));
    });
    per_unit = quotient(V(1), unit);
    unrolled<Intervals>([&](std::size_t k)
                            RATSPLINE_INLINE_LAMBDA { chord[k] = scaled(chord[k]); });
  }

  RATSPLINE_INLINE constexpr V scaled(const V& slope) const { return product(slope, per_unit); }

  /// The divided differences of y over three and four knots, from knot k on.
  RATSPLINE_INLINE constexpr V second_difference(std::size_t k) const {
    return quotient(chord[k + 1] - chord[k], width[k] + width[k + 1]);
  }
  RATSPLINE_INLINE constexpr V third_difference(std::size_t k) const {
    return quotient(second_difference(k + 1) - second_difference(k),
                    (width[k] + width[k + 2]) + width[k + 1]);
  }

  /// `slope` plus a scaled change.
  RATSPLINE_INLINE constexpr V changed(const V& slope, const V& change) const {
    return saturated(slope + product(change, unit));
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
      : cubic(product(offsets, third)), rational(cubic), bend(second + product(further, third)) {
    // The rational function has a pole where the bends differ in sign. Magnitudes and a cap keep
    // the correction finite and continuous there.
    const V floor = greater(magnitude(second) * V(element_t<V>(1) / 1024), V(smallest_normal<V>()));
    rational = product(cubic, quotient(magnitude(second), greater(magnitude(bend), floor)));
  }
};

/// The square, but at most 1e18, so that sums of a few are finite in `float`.
template <class V>
RATSPLINE_INLINE constexpr V squared(const V& value) {
  const V size = lesser(magnitude(value), V(1'000'000'000));
  return product(size, size);
}

/// part / (part + rest), and zero if both are.
template <class V>
RATSPLINE_INLINE constexpr V share_or_zero(const V& part, const V& rest) {
  return quotient(part, greater(part + rest, V(smallest_normal<V>())));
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
          product(first.variance, share_or_zero(second.variance, first.variance))};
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
  return {product(weights[0], pair[0].cubic) + product(weights[1], pair[1].cubic),
          product(squared((pair[0].cubic - pair[1].cubic) * magnified * V(8)), magnified)};
}

/// The same for the rational function of degree 2/2. It is a harmonic mean about `moebius`, the
/// correction of degree 1/1, as in Bulirsch and Stoer's recurrence.
template <class V>
RATSPLINE_INLINE constexpr uncertain<V> rational_of(const std::array<correction<V>, 2>& pair,
                                                    const std::array<V, 2>& weights,
                                                    const V& moebius, const V& inflection) {
  const V a = pair[0].rational - moebius;
  const V b = pair[1].rational - moebius;
  const V mean = product(weights[0], magnitude(b)) + product(weights[1], magnitude(a));
  // Near an end one weight is negative, and the floor keeps the mean away from its pole.
  const V floor = lesser(magnitude(a), magnitude(b)) * V(element_t<V>(9) / 10);
  const V harmonic =
      product(a, quotient(magnitude(b), greater(greater(mean, floor), V(smallest_normal<V>()))));
  return {moebius + choose(same_sign(a, b), harmonic, V(0)), rational_variance(a - b, inflection)};
}

/// The slope at knot i, which has two knots on each side.
template <class V, class T>
RATSPLINE_INLINE constexpr V inner_estimate(const table_view<T>& table, std::size_t i,
                                            const three_point<V>& knot) {
  const scaled_intervals<V, 4> near(
      {table.template width<V>(i - 2), table.template width<V>(i - 1), table.template width<V>(i),
       table.template width<V>(i + 1)},
      {table.template chord<V>(i - 2), knot.left, knot.right, table.template chord<V>(i + 1)},
      table.template x<V>(i + 2) - table.template x<V>(i - 2));
  const V behind = near.width[0] + near.width[1];
  const V ahead = near.width[2] + near.width[3];
  const V second = near.second_difference(1);
  const V offsets = -product(near.width[1], near.width[2]);
  const std::array pair{correction<V>(second, offsets, near.third_difference(0), -behind),
                        correction<V>(second, offsets, near.third_difference(1), ahead)};

  const V calm = knot.harmonic();
  const V moebius = near.scaled(calm) - near.scaled(knot.parabola());
  const V inflection =
      opposed(second, pair[0].bend, pair[1].bend) * near.width[1] * knot.right_share;
  const uncertain<V> best = combined(quartic_of(pair, {ahead, behind}, V(1)),
                                     rational_of(pair, {ahead, behind}, moebius, inflection));
  const V change = best.value - moebius;
  const V doubt = product(best.variance, V(element_t<V>(1) / 128));
  return near.changed(calm, change * share_or_zero(squared(change), doubt));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
