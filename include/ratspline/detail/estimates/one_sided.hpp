// The corrections of slope_estimate.hpp at an end knot or the next, where the knots lie to one
// side.
#pragma once

#include <utility>
#include <ratspline/detail/estimates/slope_estimate.hpp>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The four intervals at an end, from the outside in, and the differences that both knots need.
template <class V>
struct end_intervals : scaled_intervals<V> {
  V second;
  V third;       ///< with the fourth knot
  V with_fifth;  ///< with the fifth in its place

  RATSPLINE_INLINE constexpr end_intervals(const std::array<V, 4>& widths,
                                           const std::array<V, 4>& chords, const V& span)
      : scaled_intervals<V>(widths, chords, span),
        second(this->second_difference(0)),
        third(this->third_difference(0)),
        with_fifth(towards(third, this->third_difference(1), this->width[3])) {}
};

/// The corrections at an end knot, or at the knot next to it, from the fourth and fifth knots.
template <class V>
struct one_sided_corrections {
  using mask = decltype(std::declval<V>() < std::declval<V>());

  mask at_end;
  V parabola;
  V reach;  ///< turns a second difference into a slope
  std::array<correction<V>, 2> pair;
  std::array<V, 2> weights;
  V magnified;  ///< the sum of the weights' magnitudes
  uncertain<V> quartic;

  RATSPLINE_INLINE static constexpr one_sided_corrections of(const end_intervals<V>& nearby,
                                                             const mask& at_end) {
    const auto& width = nearby.width;
    // The offsets of the other four knots are `one`, `two`, `three` and `four`.
    const V one = choose(at_end, width[0], -width[0]);
    const V two = choose(at_end, width[0] + width[1], width[1]);
    const V three = two + width[2];
    const V four = three + width[3];
    const V offsets = unfused_multiply(one, two);
    const std::array<correction<V>, 2> pair{
        correction<V>(nearby.second, offsets, nearby.third, three),
        correction<V>(nearby.second, offsets, nearby.with_fifth, four)};
    const std::array<V, 2> weights{quotient(four, width[3]), -quotient(three, width[3])};
    const V magnified = weights[0] - weights[1];
    return {at_end,
            nearby.chord[0] - unfused_multiply(one, nearby.second),
            width[0] * quotient(two, width[0] + width[1]),
            pair,
            weights,
            magnified,
            quartic_of(pair, weights, magnified)};
  }

  /// 0 for knots that are about even, and 1 at the wide end of a graded table.
  RATSPLINE_INLINE constexpr V graded() const {
    return clamped((magnified - V(element_t<V>(12.5))) / V(4), V(0), V(1));
  }

  /// The likely error of the quartic.
  RATSPLINE_INLINE constexpr V disagreement() const {
    return unfused_multiply(magnified, magnitude(pair[0].cubic - pair[1].cubic));
  }
};

/// Not a `std::pair`, on which GCC for ARM prints a long note about its calling convention.
template <class V>
struct faded_estimate {
  uncertain<V> estimate;
  V fade;
};

/// A third family, x as a quartic in y. It follows roots, which a rational function cannot do
/// across the wide last interval of a graded table. The factor with it fades from 1 to 0 as an
/// interval becomes level or its slope very steep, where x is no smooth function of y.
template <class V>
class root_family {
 public:
  RATSPLINE_INLINE constexpr explicit root_family(const end_intervals<V>& nearby)
      : sign_(choose(nearby.chord[0] < V(0), V(-1), V(1))),
        end_chord_(sign_ * nearby.chord[0]),
        gentlest_(gentlest_of(nearby)),
        inverse_(inverse_of(nearby)) {}

  /// The correction to the parabola of `found`, at the same knot.
  RATSPLINE_INLINE constexpr faded_estimate<V> at(const one_sided_corrections<V>& found) const {
    if (!any(is_monotone())) return {{V(0), V(0)}, V(0)};
    const auto inverse = one_sided_corrections<V>::of(inverse_, found.at_end);
    const uncertain<V>& quartic = inverse.quartic;
    const V sum = inverse.parabola + quartic.value;
    const auto usable = is_monotone() && gentlest_ < V(4) * sum;
    const V reciprocal = divisor_or_one(usable, sum);
    const V slope = divisor_or_one(usable, quotient(gentlest_, reciprocal));
    const V variance = (quartic.variance + squared(quartic.value / V(32))) *
                       squared(quotient(V(6) * greater(slope, end_chord_), reciprocal));
    const V fade = lesser(lesser(V(256) * gentlest_, quotient(V(4), slope) - V(1)), V(1));
    return {
        {unfused_multiply(sign_, slope) - found.parabola, lesser(variance, V(element_t<V>(1e18)))},
        choose(usable, fade, V(0))};
  }

 private:
  RATSPLINE_INLINE constexpr auto is_monotone() const { return V(epsilon<V>()) <= gentlest_; }

  RATSPLINE_INLINE constexpr V gentlest_of(const end_intervals<V>& nearby) const {
    V gentlest(1);
    RATSPLINE_UNROLL
    for (const V& chord : nearby.chord) gentlest = lesser(gentlest, sign_ * chord);
    return gentlest;
  }

  /// The intervals with x and y exchanged. Where they turn, a straight line stands in for them.
  RATSPLINE_INLINE constexpr end_intervals<V> inverse_of(const end_intervals<V>& nearby) const {
    std::array<V, 4> rises = nearby.width;
    std::array<V, 4> reciprocals = rises;
    RATSPLINE_UNROLL
    for (std::size_t k = 0; k < 4; ++k) {
      const V chord = divisor_or_one(is_monotone(), sign_ * nearby.chord[k]);
      rises[k] = unfused_multiply(nearby.width[k], chord);
      reciprocals[k] = quotient(gentlest_, chord);
    }
    return {rises, reciprocals, (rises[0] + rises[1]) + (rises[2] + rises[3])};
  }

  V sign_;
  V end_chord_;  // its magnitude
  V gentlest_;   // the least chord times `sign_`, and so negative where the data turn
  end_intervals<V> inverse_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
