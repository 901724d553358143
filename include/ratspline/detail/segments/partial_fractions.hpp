// The mean of a high-tension rational cubic, by partial fractions. Quadrature would need more
// panels the closer the poles come to the knots.
#pragma once

#include <cmath>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The mean from x0 to x1 of a `cubic_segment` whose alpha and beta are at most 0.3 gamma, or
/// nothing if the terms cancel. Its Q is a multiple of (t + e u) (u + f t), so
///
///     s = start + p chord - A t u / (t + e u) - B t u / (u + f t).
template <class Segment, std::floating_point T>
std::optional<T> partial_fraction_mean(const Segment& piece, T x0, T x1) {
  const T h = piece.to - piece.from;
  const T half = piece.gamma / 2;
  const T scale = half + square_root((half * half) - (piece.alpha * piece.beta));
  const T e = quotient(piece.alpha, scale);
  const T f = quotient(piece.beta, scale);
  const T span = magnitude(quotient(x1 - x0, h));
  const T first_t = quotient(0 < h ? x0 - piece.from : x1 - piece.from, h);
  const T first_u = quotient(0 < h ? piece.to - x1 : piece.to - x0, h);
  struct term {
    T weight;
    T plain;
    T logarithmic;
  };
  // The term whose pole is `gap` beyond its knot. The span is `inset` from that knot, and `rest`
  // from the other.
  const auto pole = [&](T own, T other, T own_turn, T other_turn, T inset, T rest) {
    const T gap = quotient(own, 1 - own);
    const T growth = quotient(span, inset + gap);
    const T damping = growth < epsilon<T>() ? T(1) : quotient(std::log1p(growth), growth);
    const T turn = quotient(own_turn - (other * other_turn), 1 - (e * f));
    // In this order, no product underflows unless the weight does.
    return term{magnitude(h) < 1 ? h * opaque(gap * turn) : opaque(h * gap) * turn,
                rest + (span / 2) + gap, (1 + gap) * quotient(gap, inset + gap) * damping};
  };
  const term left = pole(e, f, piece.a, piece.b, first_t, first_u);
  const term right = pole(f, e, piece.b, piece.a, first_u, first_t);
  const T line = (((x0 - piece.from) / 2) + ((x1 - piece.from) / 2)) * piece.chord;
  const T size = magnitude(line) + (magnitude(left.weight) * left.plain) +
                 (magnitude(right.weight) * right.plain);
  if (!is_finite(size)) return {};
  const T mean = piece.start + (line - (left.weight * (left.plain - left.logarithmic)) -
                                (right.weight * (right.plain - right.logarithmic)));
  if (magnitude(mean) < size / 4) return {};
  return mean;
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
