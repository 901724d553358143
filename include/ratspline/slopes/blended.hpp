// The default slopes: fourth order on smooth data, accurate on graded tables, calm on rough data.
#pragma once

#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/end_estimate.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/slopes/five_point.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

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

}  // namespace detail

namespace slopes {

/// Blends a polynomial and a rational function through the five nearest knots, by how well each
/// fits them. It stays between 1/2 and 5/2 of the harmonic mean of the two chords, and so is zero
/// where the data turn or are level.
struct blended {
  template <scalar T>
  constexpr void operator()(const table_view<T>& table, std::span<T> out) const {
    detail::limited_estimates<detail::near_harmonic_mean>(table, out);
  }
};

}  // namespace slopes
}  // namespace ratspline::inline RATSPLINE_ABI
