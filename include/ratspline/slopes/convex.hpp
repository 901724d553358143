// Fourth-order slopes that respect convexity.
#pragma once

#include <cstddef>
#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/slopes/five_point.hpp>
#include <ratspline/slopes/stencil.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

/// The estimate, but no nearer to either chord than a twentieth of the three-point slope's distance
/// from it, nor than rounding can tell.
template <class V>
RATSPLINE_INLINE constexpr V between_chords(const three_point<V>& knot, const V& estimate) {
  const auto margin = [&](const V& chord, const V& share) RATSPLINE_INLINE_LAMBDA {
    const V twentieth(element_t<V>(1) / 20);
    const V gap = magnitude(opaque(knot.right * twentieth) - opaque(knot.left * twentieth));
    return greater(gap * share, magnitude(chord) * V(epsilon<V>()));
  };
  const V from_left = margin(knot.left, knot.left_share);
  const V from_right = margin(knot.right, knot.right_share);
  const auto upwards = knot.left < knot.right;
  const V low = choose(upwards, knot.left + from_left, knot.right + from_right);
  const V high = choose(upwards, knot.right - from_right, knot.left - from_left);
  const V inside = clamped(estimate, low, high);
  return choose(low <= high, inside, knot.parabola());
}

/// The same at an end. `knot` is the end's neighbour, and `outwards` is 1 at the last knot and -1
/// at the first. With no chord beyond to stop it, the estimate also stays within four times as far.
template <class T>
constexpr T beyond_chord(const three_point<T>& knot, int outwards, const T& estimate) {
  const T& chord = outwards > 0 ? knot.right : knot.left;
  const T gap = saturated(knot.right - knot.left);
  if (gap == T(0)) return chord;
  const T reach = magnitude(gap) * (outwards > 0 ? knot.right_share : knot.left_share);
  const T least = greater(reach / 20, magnitude(chord) * T(epsilon<T>()));
  const T side = (gap < T(0)) == (outwards < 0) ? 1 : -1;
  return saturated(chord +
                   (side * clamped(side * (estimate - chord), least, greater(least, 4 * reach))));
}

}  // namespace detail

namespace slopes {

/// The slope of the quartic through the five nearest knots, held strictly between the chords on
/// either side. It is zero beside a level interval, and at an end never points against the data.
/// Fourth order where the function is strictly convex or concave, and second beside an inflection.
struct convex {
  template <scalar T>
  constexpr void operator()(const table_view<T>& table, std::span<T> out) const {
    const std::size_t last = table.intervals();
    if (last == 1) {
      out[0] = out[1] = table.chord(0);
      return;
    }
    const auto quartic = [&](std::size_t i) { return detail::polynomial_slope(table, i, 4); };
    const auto with_data = [](const T& slope, const T& chord) {
      return detail::same_sign(slope, chord) ? slope : T(0);
    };
    const detail::three_point<T> front(table, 1);
    const detail::three_point<T> back(table, last - 1);
    out[0] = with_data(detail::beyond_chord(front, -1, quartic(0)), front.left);
    out[1] = interior(front, quartic(1));
    out[last - 1] = interior(back, quartic(last - 1));
    out[last] = with_data(detail::beyond_chord(back, 1, quartic(last)), back.right);

    detail::sweep<T>(2, last - 1, [table, out]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
      const detail::three_point<V> knot(table, i);
      detail::store(&out[i], interior(knot, detail::quartic_slope(table, i, knot)));
      return true;
    });
  }

 private:
  template <class V>
  RATSPLINE_INLINE static constexpr V interior(const detail::three_point<V>& knot,
                                               const V& estimate) {
    return detail::choose(knot.left == V(0) || knot.right == V(0), V(0),
                          detail::between_chords(knot, estimate));
  }
};

}  // namespace slopes
}  // namespace ratspline::inline RATSPLINE_ABI
