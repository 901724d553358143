// The default slopes: fourth order on smooth data, calm on rough data.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/slopes/five_point.hpp>
#include <ratspline/slopes/stencil.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::slopes {

/// Follows the quartic through the five nearest knots where it agrees with the harmonic mean of
/// the two chords, and returns to that mean where it does not. It stays within 29% of the mean.
struct blended {
  template <scalar T>
  constexpr void operator()(const table_view<T>& table, std::span<T> out) const {
    const std::size_t last = table.intervals();
    if (last == 1) {
      out[0] = out[1] = table.chord(0);
      return;
    }
    const auto off_centre = [&](std::size_t i, const T& calm) {
      out[i] = blend(calm, detail::polynomial_slope(table, i, 4));
    };
    for (const bool front : {true, false}) {
      const std::size_t inner = front ? 1 : last - 1;
      const detail::three_point<T> near_end(table, inner);
      off_centre(inner, near_end.harmonic());
      off_centre(front ? 0 : last,
                 calm_end(front ? near_end.left : near_end.right,
                          front ? near_end.right : near_end.left, near_end.across()));
    }

    detail::sweep<T>(2, last - 1, [table, out]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
      const detail::three_point<V> middle(table, i);
      detail::store(&out[i], blend(middle.harmonic(), detail::quartic_slope(table, i, middle)));
      return true;
    });
  }

 private:
  /// The harmonic end slope (Delbourgo 1984, 3.3.5), but at most twice the end chord.
  template <class T>
  static constexpr T calm_end(const T& nearest, const T& next, const T& across) {
    const auto ratio = across / detail::or_one(!(next == T(0)), next);
    const T factor = detail::same_sign(nearest, next) ? detail::lesser(T(ratio), T(2)) : T(2);
    return detail::saturated(T(nearest * factor));
  }

  /// calm * (1 + e / (1 + 16 e^4)), where e = accurate / calm - 1.
  template <class V>
  RATSPLINE_INLINE static constexpr V blend(const V& calm, const V& accurate) {
    using detail::opaque;
    const V ratio = accurate / detail::or_one(!(calm == V(0)), calm);
    // Past a million the correction is below rounding, and e^4 must not overflow.
    const V e = detail::clamped(V(ratio - V(1)), V(-1000000), V(1000000));
    const V correction = e / (V(1) + opaque(V(V(16) * (e * e) * (e * e))));
    return detail::saturated(V(calm + opaque(V(calm * correction))));
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::slopes
