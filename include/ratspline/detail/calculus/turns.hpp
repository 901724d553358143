// Where a segment turns between its knots.
#pragma once

#include <ratspline/detail/calculus/inverse_segment.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/math/polynomial.hpp>
#include <ratspline/detail/query/curve_data.hpp>
#include <ratspline/detail/segments/segment.hpp>
#include <ratspline/detail/segments/segment_shape.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
struct turn {
  T fraction;  // from the segment's start
  T x;
  T value;
};

/// In increasing x. A dip that is only rounding, or too shallow to change a value, does not count.
template <class Data, class T = typename Data::value_type>
inline_buffer<turn<T>, 4> turns_in(const Data& curve, std::size_t i) {
  inline_buffer<turn<T>, 4> turns;
  const auto& piece = curve.segments()[i];
  if (curve.monotone_pieces()) return turns;
  if (const signs found = slope_signs(piece); !found.positive || !found.negative) return turns;
  const auto ratios = slope_roots(converted<wide_t<T>>(piece));
  for (std::size_t k = 0; k < ratios.size(); ++k) {
    const auto& ratio = ratios[piece.from < piece.to ? k : ratios.size() - 1 - k];
    const auto t = static_cast<T>(ratio / (1 + ratio));
    const T x = x_between(piece.from, piece.to, t, static_cast<T>(1 / (1 + ratio)));
    if (contains(piece, x)) turns.push_back({t, x, derivative_at<0>(piece, x)});
  }
  bool rises = false;
  bool falls = false;
  T before = curve.values()[i];
  for (std::size_t k = 0; k <= turns.size(); ++k) {
    const T next = k < turns.size() ? turns[k].value : curve.values()[i + 1];
    rises = rises || before < next;
    falls = falls || next < before;
    before = next;
  }
  if (!rises || !falls) turns.resize(0);
  return turns;
}

/// This keeps the search, which needs doubles, out of a program that has only such segments.
template <template <class> class Segment, class T, std::size_t Knots>
  requires always_monotone<Segment<T>>
constexpr inline_buffer<turn<T>, 4> turns_in(const curve_data<Segment, T, Knots>& /*curve*/,
                                             std::size_t /*i*/) {
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
