// The estimates of slope_estimate.hpp at the two knots of an end, and for short tables.
#pragma once

#include <ratspline/detail/estimates/five_point.hpp>
#include <ratspline/detail/estimates/one_sided.hpp>
#include <ratspline/detail/estimates/slope_estimate.hpp>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// One end of a table of at least three points, or one in each lane, read from the outside in.
/// Reading backwards negates both x and y, which leaves slopes as they are.
template <class V>
class end_estimates {
  using T = element_t<V>;
  using corrections = one_sided_corrections<V>;
  using mask = typename corrections::mask;

 public:
  /// An interval that the table lacks has no width, and the chord before it.
  RATSPLINE_INLINE constexpr end_estimates(const std::array<V, 4>& widths,
                                           const std::array<V, 4>& chords)
      : near_(widths, chords, saturated(widths[0] + widths[1] + widths[2] + widths[3])),
        roots_(near_),
        first_(chords[0], chords[1], widths[0], widths[1]) {}

  RATSPLINE_INLINE constexpr const three_point<V>& neighbour() const { return first_; }

  /// At the end knot, or else the next. `points` is 5, or for a scalar also 3 or 4.
  RATSPLINE_INLINE constexpr V slope(const mask& at_end, std::size_t points) const {
    const corrections found = corrections::of(near_, at_end);
    const V mean = first_.harmonic();
    const V moebius = choose(at_end, first_.harmonic_end(true, V(most_chords)), mean);
    const V most(points == 5 ? T(1) : T(points == 4 ? 1.5F : 2));
    const V calm = choose(at_end, first_.harmonic_end(true, most), mean);
    if constexpr (std::same_as<V, T>) {
      if (points == 3) return of_three(found, calm);
      if (points == 4) return finished(found, of_four(found, calm, moebius), calm, moebius, 4);
    }
    return finished(found, of_five(found, rivals_at(found, moebius), calm), calm, moebius, 5);
  }

 private:
  /// What the quartic is weighed against.
  struct rivals {
    V coarse;
    uncertain<V> rational;
    faded_estimate<V> root;
  };

  RATSPLINE_INLINE constexpr V sign() const { return choose(first_.left < V(0), V(-1), V(1)); }

  /// Fades the estimate on a straight table, and keeps it plausible at the end knot.
  RATSPLINE_INLINE constexpr V finished(const corrections& found, const V& given, const V& calm,
                                        const V& moebius, std::size_t points) const {
    V estimate = given;
    const V curved = near_.curvedness();
    if (const auto straight = curved < V(1); any(straight))
      estimate = choose(straight, towards(moebius, estimate, curved), estimate);
    return choose(found.at_end, plausible_at_end(found, estimate, calm, points), estimate);
  }

  /// The slope at the end knot has the sign of the end chord, and is neither nearly zero nor many
  /// times that chord, unless a polynomial through the points says so beyond doubt.
  RATSPLINE_INLINE constexpr V plausible_at_end(const corrections& found, const V& estimate,
                                                const V& calm, std::size_t points) const {
    const V& cubic = found.pair[0].cubic;
    const V polynomial = sign() * (found.parabola + (points == 4 ? cubic : found.quartic.value));
    const V error = points == 4 ? V(4) * magnitude(cubic) : found.disagreement();
    const V least = lesser(magnitude(calm) / V(2), near_.changed(V(0), polynomial + error));
    // A rational function explains a turn at the next knot by a pole, which is no evidence.
    const V onwards = greater(sign() * first_.right, V(0));
    const V chord = magnitude(first_.left);
    const V steepest = lesser(unfused_multiply(chord, V(2)) + unfused_multiply(onwards, V(64)),
                              saturated(chord * V(most_chords)));
    const V most = greater(steepest, near_.changed(V(0), polynomial - error));
    return sign() * clamped(sign() * estimate, least, most);
  }

  /// Three points cannot tell a parabola from a hyperbola. The latter errs less on graded tables,
  /// but cannot turn.
  constexpr V of_three(const corrections& found, const V& calm) const {
    const V along = clamped(sign() * found.parabola, V(0), V(4) * sign() * near_.chord[0]);
    const V parabola = found.at_end ? sign() * along : found.parabola;
    const V turn = opposed(near_.chord[0], near_.chord[1], near_.chord[1]);
    const V weight = lesser(V(T(0.25)) + unfused_multiply(turn, V(8)), V(1));
    return near_.changed(calm, (parabola - near_.scaled(calm)) * weight);
  }

  /// With one correction of each family, each is judged by how far it moves from the family's
  /// three-point slope.
  constexpr V of_four(const corrections& found, const V& calm, const V& moebius) const {
    const correction<V>& fourth = found.pair[0];
    const V spread = fourth.rational - (near_.scaled(moebius) - found.parabola);
    const V inflection = opposed(near_.second, fourth.bend, fourth.bend) * found.reach;
    const uncertain<V> best = combined<V>({fourth.cubic, squared(fourth.cubic) / V(2)},
                                          {fourth.rational, rational_variance(spread, inflection)});
    const V change = (found.parabola - near_.scaled(calm)) + best.value;
    return near_.changed(calm, change * share_or_zero(squared(change), V(2) * best.variance));
  }

  RATSPLINE_INLINE constexpr rivals rivals_at(const corrections& found, const V& moebius) const {
    const V inflection =
        opposed(near_.second, found.pair[0].bend, found.pair[1].bend) * found.reach;
    const V bend = quotient(near_.chord[1] - near_.chord[0], found.magnified);
    const V coarse = greater(found.graded(), coarseness(found.pair, bend));
    return {coarse,
            rational_of(found.pair, found.weights, near_.scaled(moebius) - found.parabola,
                        inflection, coarse),
            roots_.at(found)};
  }

  RATSPLINE_INLINE constexpr V of_five(const corrections& found, const rivals& others,
                                       const V& calm) const {
    const V to_parabola = found.parabola - near_.scaled(calm);
    const V& fade = others.root.fade;
    const auto has_root = V(0) < fade;
    uncertain<V> rival = others.rational;
    if (any(has_root)) {
      const uncertain<V> both = combined(others.root.estimate, rival);
      rival = {choose(has_root, both.value, rival.value),
               choose(has_root, both.variance, rival.variance)};
    }
    V change = weighed(found, rival, others.coarse, to_parabola);
    if (const auto fading = has_root && fade < V(1); any(fading)) {
      const V without = weighed(found, others.rational, others.coarse, to_parabola);
      change = choose(fading, towards(without, change, fade), change);
    }
    return near_.changed(calm, near_quartic(found, to_parabola, change));
  }

  /// The change to the calm slope, from the quartic and its rival. The doubt is weighed against the
  /// change of chord, since an extrapolated correction can be wild and must not vouch for itself.
  RATSPLINE_INLINE constexpr V weighed(const corrections& found, const uncertain<V>& rival,
                                       const V& coarse, const V& to_parabola) const {
    uncertain<V> best = combined(found.quartic, rival);
    // At the wide end of a graded table the weights magnify errors in y. There even a small
    // correction to the parabola must stand out from its own doubt.
    if (const V graded = found.graded(); any(V(0) < graded)) {
      const V kept = share_or_zero(squared(best.value), graded * best.variance / V(4));
      best.value = choose(V(0) < graded, unfused_multiply(best.value, kept), best.value);
    }
    const V change = clamped(to_parabola + best.value, V(-most_chords), V(most_chords));
    const V signal = squared(near_.chord[1] - near_.chord[0]) + squared(change / V(32));
    const V doubt = unfused_multiply(best.variance * coarse, choose(found.at_end, V(6), V(2)));
    return unfused_multiply(change, share_or_zero(signal, doubt));
  }

  /// Beside an inflection the other families fail, and the doubt has no bend to be weighed against.
  /// So on a fine table the change is held to the quartic's, within a sixth of that one's likely
  /// error. Fine means that the chords change by less than an eighth, that the error is less than
  /// an eighth of that change, and that the knots are not graded.
  RATSPLINE_INLINE constexpr V near_quartic(const corrections& found, const V& to_parabola,
                                            const V& change) const {
    const auto below_an_eighth = [](const V& ratio) RATSPLINE_INLINE_LAMBDA {
      return clamped(V(2) - (V(8) * ratio), V(0), V(1));
    };
    const V bend = near_.largest_bend();
    const V gentle = below_an_eighth(bend);
    if (!any(V(0) < gentle)) return change;
    const V fine = gentle * below_an_eighth(ratio_or(found.disagreement(), bend, V(1))) *
                   (V(1) - found.graded());
    const V quartic = to_parabola + found.quartic.value;
    const V reach = quotient(found.disagreement(), V(6));
    return towards(change, clamped(change, quartic - reach, quartic + reach), fine);
  }

  end_intervals<V> near_;
  root_family<V> roots_;  // before the rest, since its chain is the longest
  three_point<V> first_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
