// The estimates of slope_estimate.hpp at the two knots of each end, and for short tables.
#pragma once

#include <ratspline/detail/estimates/five_point.hpp>
#include <ratspline/detail/estimates/slope_estimate.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The corrections at an end knot, or at the knot next to it, from the fourth and fifth knots.
template <class T>
struct one_sided_corrections {
  T parabola;
  T second;  ///< the parabola's second difference
  T reach;   ///< turns a second difference into a slope
  std::array<correction<T>, 2> pair;
  std::array<T, 2> weights;

  RATSPLINE_NOINLINE static constexpr one_sided_corrections of(const scaled_intervals<T>& nearby,
                                                               bool at_end) {
    const auto& width = nearby.width;
    // The offsets of the other four knots are `one`, `two`, `three` and `four`.
    const T one = at_end ? width[0] : -width[0];
    const T two = at_end ? width[0] + width[1] : width[1];
    const T three = two + width[2];
    const T four = three + width[3];
    const T second = nearby.second_difference(0);
    const T third = nearby.third_difference(0);
    const T with_fifth = towards(third, nearby.third_difference(1), width[3]);
    return {nearby.chord[0] - unfused_multiply(one, second),
            second,
            width[0] * (at_end ? T(1) : quotient(two, two - one)),
            {correction<T>(second, unfused_multiply(one, two), third, three),
             correction<T>(second, unfused_multiply(one, two), with_fifth, four)},
            {quotient(four, width[3]), -quotient(three, width[3])}};
  }

  constexpr T magnified() const { return weights[0] - weights[1]; }

  /// 0 for knots that are about even, and 1 at the wide end of a graded table.
  constexpr T graded() const { return clamped((magnified() - T(12.5)) / 4, T(0), T(1)); }

  /// The likely error of the quartic.
  constexpr T disagreement() const {
    return unfused_multiply(magnified(), magnitude(pair[0].cubic - pair[1].cubic));
  }

  constexpr uncertain<T> quartic() const { return quartic_of(pair, weights, magnified()); }
};

/// One end of a table of at least three points, read from the outside in. Reading backwards negates
/// both x and y, which leaves slopes as they are.
template <class T>
class end_estimates {
 public:
  RATSPLINE_NOINLINE constexpr end_estimates(const table_view<T>& table, bool front)
      : points_(lesser<std::size_t>(table.size(), 5)),
        first_(table, inwards(table, front, 0), inwards(table, front, 1)),
        near_(intervals_of(table, front, points_ - 1)) {}

  /// The slope at the end knot. It has the sign of the end chord, and is neither nearly zero nor
  /// many times that chord, unless a polynomial through the points says so beyond doubt.
  RATSPLINE_NOINLINE constexpr T at_end() const {
    const T& chord = first_.left;
    const T sign = chord < T(0) ? -1 : 1;
    const auto found = one_sided_corrections<T>::of(near_, true);
    if (points_ == 3) {
      const T parabola = clamped(sign * found.parabola, T(0), 4 * sign * near_.chord[0]);
      return of_three(first_.harmonic_end(true, T(2)), sign * parabola);
    }
    const T calm = first_.harmonic_end(true, T(points_ == 4 ? 1.5 : 1));
    const T moebius = first_.harmonic_end(true, T(most_chords));
    const T estimate =
        points_ == 4 ? of_four(found, calm, moebius) : of_five(found, calm, moebius, true);

    const T& cubic = found.pair[0].cubic;
    const T polynomial = sign * (found.parabola + (points_ == 4 ? cubic : found.quartic().value));
    const T error = points_ == 4 ? 4 * magnitude(cubic) : found.disagreement();
    const T least = lesser(magnitude(calm) / 2, near_.changed(0, polynomial + error));
    // A rational function explains a turn at the next knot by a pole, which is no evidence.
    const T onwards = greater(sign * first_.right, T(0));
    const T steepest =
        lesser(unfused_multiply(magnitude(chord), T(2)) + unfused_multiply(onwards, T(64)),
               saturated(magnitude(chord) * most_chords));
    const T most = greater(steepest, near_.changed(0, polynomial - error));
    return sign * clamped(sign * unless_straight(estimate, moebius), least, most);
  }

  /// The slope at the knot next to the end.
  RATSPLINE_NOINLINE constexpr T next_to_end() const {
    const T calm = first_.harmonic();
    const auto found = one_sided_corrections<T>::of(near_, false);
    if (points_ == 3) return of_three(calm, found.parabola);
    return unless_straight(
        points_ == 4 ? of_four(found, calm, calm) : of_five(found, calm, calm, false), calm);
  }

 private:
  static constexpr std::size_t inwards(const table_view<T>& table, bool front, std::size_t k) {
    return front ? k : table.intervals() - 1 - k;
  }

  /// An interval that the table lacks has no width, and the chord before it.
  static constexpr scaled_intervals<T> intervals_of(const table_view<T>& table, bool front,
                                                    std::size_t count) {
    std::array<T, 4> widths{T(0), T(0), T(0), T(0)};
    std::array<T, 4> chords = widths;
    T span = 0;
    for (std::size_t k = 0; k < count; ++k) {
      widths[k] = table.width(inwards(table, front, k));
      chords[k] = table.chord(inwards(table, front, k));
      span = saturated(span + widths[k]);
    }
    for (std::size_t k = count; k < 4; ++k) chords[k] = chords[k - 1];
    return {widths, chords, span};
  }

  constexpr T unless_straight(const T& estimate, const T& moebius) const {
    const T curved = near_.curvedness();
    return curved < T(1) ? towards(moebius, estimate, curved) : estimate;
  }

  /// Three points cannot tell a parabola from a hyperbola. The latter errs less on graded tables,
  /// but cannot turn.
  constexpr T of_three(const T& calm, const T& parabola) const {
    const T turn = opposed(near_.chord[0], near_.chord[1], near_.chord[1]);
    const T weight = lesser(T(0.25) + unfused_multiply(turn, T(8)), T(1));
    return near_.changed(calm, (parabola - near_.scaled(calm)) * weight);
  }

  /// With one correction of each family, each is judged by how far it moves from the family's
  /// three-point slope.
  constexpr T of_four(const one_sided_corrections<T>& found, const T& calm,
                      const T& moebius) const {
    const correction<T>& fourth = found.pair[0];
    const T spread = fourth.rational - (near_.scaled(moebius) - found.parabola);
    const T inflection = opposed(found.second, fourth.bend, fourth.bend) * found.reach;
    const uncertain<T> best = combined<T>({fourth.cubic, squared(fourth.cubic) / 2},
                                          {fourth.rational, rational_variance(spread, inflection)});
    const T change = (found.parabola - near_.scaled(calm)) + best.value;
    return near_.changed(calm, change * share_or_zero(squared(change), 2 * best.variance));
  }

  /// The doubt is weighed against the change of chord, since an extrapolated correction can be wild
  /// and must not vouch for itself.
  RATSPLINE_NOINLINE constexpr T of_five(const one_sided_corrections<T>& found, const T& calm,
                                         const T& moebius, bool at_end) const {
    const T inflection =
        opposed(found.second, found.pair[0].bend, found.pair[1].bend) * found.reach;
    // At the wide end of a graded table the weights magnify errors in y. There even a small
    // correction to the parabola must stand out from its own doubt.
    const T graded = found.graded();
    const T coarse = greater(
        graded, coarseness(found.pair, (near_.chord[1] - near_.chord[0]) / found.magnified()));
    const uncertain<T> rational = rational_of(
        found.pair, found.weights, near_.scaled(moebius) - found.parabola, inflection, coarse);
    const auto finish = [&](const uncertain<T>& rival) {
      uncertain<T> best = combined(found.quartic(), rival);
      if (T(0) < graded)
        best.value = unfused_multiply(
            best.value, share_or_zero(squared(best.value), graded * best.variance / 4));
      const T change = clamped((found.parabola - near_.scaled(calm)) + best.value, T(-most_chords),
                               T(most_chords));
      const T signal = squared(near_.chord[1] - near_.chord[0]) + squared(change / 32);
      return unfused_multiply(change, share_or_zero(signal, unfused_multiply(best.variance * coarse,
                                                                             T(at_end ? 6 : 2))));
    };
    const auto [root, fade] = root_family(found.parabola, at_end);
    const T with_roots = finish(fade == T(0) ? rational : combined(root, rational));
    const T change = fade < T(1) ? towards(finish(rational), with_roots, fade) : with_roots;
    return near_.changed(calm, near_quartic(found, found.parabola - near_.scaled(calm), change));
  }

  /// Beside an inflection the other families fail, and the doubt has no bend to be weighed against.
  /// So on a fine table the change is held to the quartic's, within a sixth of that one's likely
  /// error. Fine means that the chords change by less than an eighth, that the error is less than
  /// an eighth of that change, and that the knots are not graded.
  constexpr T near_quartic(const one_sided_corrections<T>& found, const T& to_parabola,
                           const T& change) const {
    const auto below_an_eighth = [](const T& ratio) {
      return clamped(2 - (8 * ratio), T(0), T(1));
    };
    const T bend = near_.largest_bend();
    const T fine = below_an_eighth(bend) *
                   below_an_eighth(ratio_or(found.disagreement(), bend, T(1))) *
                   (1 - found.graded());
    const T quartic = to_parabola + found.quartic().value;
    const T reach = found.disagreement() / 6;
    return towards(change, clamped(change, quartic - reach, quartic + reach), fine);
  }

  /// Not a `std::pair`, on which GCC for ARM prints a long note about its calling convention.
  struct faded_estimate {
    uncertain<T> estimate;
    T fade;
  };

  /// A third family, x as a quartic in y. It follows roots, which a rational function cannot do
  /// across the wide last interval of a graded table. The factor with it fades from 1 to 0 as an
  /// interval becomes level or its slope very steep, where x is no smooth function of y.
  constexpr faded_estimate root_family(const T& parabola, bool at_end) const {
    const T sign = near_.chord[0] < T(0) ? -1 : 1;
    T gentlest = 1;
    for (const T& chord : near_.chord) gentlest = lesser(gentlest, sign * chord);
    if (gentlest < T(epsilon<T>())) return {{0, 0}, 0};
    std::array<T, 4> rises = near_.width;
    std::array<T, 4> reciprocals = rises;
    for (std::size_t k = 0; k < 4; ++k) {
      rises[k] = unfused_multiply(near_.width[k], sign * near_.chord[k]);
      reciprocals[k] = quotient(gentlest, sign * near_.chord[k]);
    }
    const T height = (rises[0] + rises[1]) + (rises[2] + rises[3]);
    const auto found = one_sided_corrections<T>::of({rises, reciprocals, height}, at_end);
    const uncertain<T> quartic = found.quartic();
    const T reciprocal = found.parabola + quartic.value;
    if (4 * reciprocal <= gentlest) return {{0, 0}, 0};

    const T slope = quotient(gentlest, reciprocal);
    const T size = greater(slope, sign * near_.chord[0]);
    const T variance =
        (quartic.variance + squared(quartic.value / 32)) * squared(6 * size / reciprocal);
    return {{unfused_multiply(sign, slope) - parabola, lesser(variance, T(1e18))},
            lesser(lesser(256 * gentlest, quotient(T(4), slope) - 1), T(1))};
  }

  std::size_t points_;
  three_point<T> first_;
  scaled_intervals<T> near_;
};

/// The estimate at the first or the last knot of any table.
template <class T>
constexpr T end_estimate(const table_view<T>& table, bool front) {
  return table.size() == 2 ? table.chord(0) : end_estimates<T>(table, front).at_end();
}

/// Sets each slope to `Limit::inner(knot, estimate)`, which also takes vectors, or at an end to
/// `Limit::end(neighbour, front, estimate)`. Both knots are `three_point`s.
template <class Limit, class T>
constexpr void limited_estimates(const table_view<T>& table, std::span<T> out) {
  const std::size_t last = table.intervals();
  if (line_if_two_points(table, out)) return;
  for (const bool front : {true, false}) {
    const end_estimates<T> estimates(table, front);
    const std::size_t next = front ? 1 : last - 1;
    const three_point<T> neighbour(table, next);
    out[front ? 0 : last] = Limit::end(neighbour, front, estimates.at_end());
    out[next] = Limit::inner(neighbour, estimates.next_to_end());
  }
  sweep<T>(2, last - 1, [table, out]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
    const inner_estimate<V> estimate(table, i);
    store(&out[i], Limit::inner(estimate.knot(), estimate.slope()));
    return true;
  });
}

/// An end slope that does not point against its chord, and is at most `most_chords` times that.
template <class T>
constexpr T along_chord(const T& estimate, const T& chord) {
  const T most = saturated(chord * most_chords);
  return clamped(estimate, lesser(most, T(0)), greater(most, T(0)));
}

/// The limits of `slopes::blended`.
struct near_harmonic_mean {
  template <class V>
  RATSPLINE_INLINE static constexpr V inner(const three_point<V>& knot, const V& estimate) {
    const V mean = knot.harmonic();
    const V least = mean * V(element_t<V>(1) / 2);
    const V most = saturated(mean * V(element_t<V>(5) / 2));
    return clamped(estimate, lesser(least, most), greater(least, most));
  }

  template <class T>
  static constexpr T end(const three_point<T>& neighbour, bool front, const T& estimate) {
    return along_chord(estimate, front ? neighbour.left : neighbour.right);
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
