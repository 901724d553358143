// A monotone segment, turned round to give x from y.
#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The x a fraction t from a segment's start and u from its end, measured from the nearer.
template <class V>
RATSPLINE_INLINE constexpr V x_between(const V& from, const V& to, const V& t, const V& u) {
  const V width = to - from;
  return choose(t < u, from + product(width, t), to - product(width, u));
}

/// The same segment, measured from zero and with nothing mended.
template <class Segment>
RATSPLINE_INLINE constexpr Segment from_zero(const Segment& given) {
  using V = decltype(given.start);
  Segment piece = given;
  piece.start = V(0);
  if constexpr (requires { piece.low; }) {
    piece.low = V(-unbounded<V>());
    piece.high = V(unbounded<V>());
  }
  return piece;
}

/// The fraction in [low, high] at which the segment has moved `target` from its start. There it
/// must be monotone, with the sign `upwards` as the fraction grows.
///
/// Newton's method inside a bracket. After a few steps every other one bisects, geometrically
/// while the bracket is wide, so it always ends. A finished lane stays as it is, so that a result
/// does not depend on its neighbours in a vector.
template <class Segment, class V>
RATSPLINE_INLINE V fraction_reaching(const Segment& given, const V& target, const V& upwards,
                                     const V& guess, const V& first, const V& last) {
  const Segment piece = from_zero(given);
  const V width = piece.to - piece.from;
  const V rounding(2 * epsilon<V>());
  V low = greater(first, V(smallest_normal<V>()));
  V high = last;
  V t = clamped(guess, low, high);
  const auto miss = [&]() RATSPLINE_INLINE_LAMBDA {
    return upwards * (piece.value(product(t, width), product(V(1) - t, width)) - target);
  };
  const auto rate = [&]() RATSPLINE_INLINE_LAMBDA {
    return upwards * width * piece.derivative(t, V(1) - t);
  };
  auto done = high <= low;
  for (int step = 0; step < 64 + (4 * limits_of<element_t<V>>::digits) && !all(done); ++step) {
    const V error = miss();
    low = choose(error < V(0), t, low);
    high = choose(error < V(0), high, t);
    const V newton = t - ratio_or(error, rate(), V(2));
    const V middle = choose(V(4) * low < high, square_root(low) * square_root(high),
                            towards(low, high, V(element_t<V>(1) / 2)));
    done = done || magnitude(error) <= rounding * magnitude(target) || newton == t ||
           high - low <= rounding * high;
    t = choose(
        done, t,
        step > 6 && step % 2 == 1 ? middle : choose(low < newton && newton < high, newton, middle));
  }
  if constexpr (differentiable<V>) {
    for (int step = 0; step < 3; ++step)
      t = last_bit(t - ratio_or(miss(), rate(), V(0)), t);  // for its derivatives
  }
  return t;
}

template <template <class> class Segment>
struct inverted {
  /// A segment whose knots are the values of `forward`.
  template <class V>
  struct segment {
    V from;
    V to;
    Segment<V> forward;

    template <class... Fields>
    RATSPLINE_INLINE static constexpr segment assemble(const V& first, const V& last,
                                                       const Fields&... rest) {
      return {first, last, Segment<V>{rest...}};
    }

    RATSPLINE_INLINE constexpr auto fields() const {
      const auto rest = forward.fields();
      return [&]<std::size_t... Field>(std::index_sequence<Field...>) RATSPLINE_INLINE_LAMBDA {
        return std::array<V, sizeof...(Field) + 2>{from, to, rest[Field]...};
      }(std::make_index_sequence<sizeof(forward) / sizeof(V)>{});
    }

    RATSPLINE_INLINE V value(const V& p, const V& q) const {
      const V done = quotient(p, p + q);
      if constexpr (requires { forward.inverse(p, q); }) {
        const auto [t, u] = forward.inverse(done, quotient(q, p + q));
        return x_between(forward.from, forward.to, t, u);
      } else {
        const V rise = to - from;
        const V upwards = choose(rise < V(0), V(-1), V(1));
        // A vector's idle lanes pass any p and q, so the target is kept within the segment.
        const V target =
            choose(same_sign(p, rise) && magnitude(p) < magnitude(rise), p, done * rise);
        const V t = fraction_reaching(forward, target, upwards, done, V(0), V(1));
        return x_between(forward.from, forward.to, t, V(1) - t);
      }
    }
  };

  /// Interval i of a curve, which must be monotone and not level.
  template <class Pieces>
  static auto of(const Pieces& curve, std::size_t i) {
    const auto& piece = curve.segments()[i];
    const bool turned = piece.to < piece.from;
    return segment<typename Pieces::value_type>{curve.values()[turned ? i + 1 : i],
                                                curve.values()[turned ? i : i + 1], piece};
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
