// Makes one cubic segment from an interval and its parameters.
#pragma once

#include <ratspline/detail/segments/cubic_forms.hpp>
#include <ratspline/detail/solvers/solver_state.hpp>
#include <ratspline/policy/interval.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class Parameters, class T>
concept has_lambda = std::same_as<Parameters, form::weighted::parameters<T>>;

/// Where the shape needs more tension than the scalar can hold, the piece is its limit: the chord.
template <template <class> class Segment, class V, class Weights>
RATSPLINE_INLINE constexpr Segment<V> segment_or_chord(const interval<V>& ends,
                                                       const Weights& weights,
                                                       const value_range<V>& range) {
  auto piece = Segment<V>::from_interval(ends, weights, range);
  if (!any(piece.saturates())) [[likely]] {
    return piece;
  }
  // A line is the same under any weights. These have a high tension, as error bounds assume, yet
  // far enough from zero that the numerator does not underflow beside a knot.
  Weights taut = weights;
  const auto set = [&](V& weight, const V& value) RATSPLINE_INLINE_LAMBDA {
    weight = choose(piece.saturates(), value, weight);
  };
  const V high(1 / epsilon<V>());
  if constexpr (std::same_as<Weights, form::biased::parameters<V>>) {
    set(taut.v, high);
    set(taut.w, high);
  } else {
    set(taut.alpha, V(1));
    set(taut.gamma, high);
    set(taut.beta, V(1));
  }
  return Segment<V>::from_interval(straight_where(piece.saturates(), ends), taut, range);
}

/// The interval with the slope at its first point, as given, multiplied by the form's lambda.
template <class T, class Parameters>
constexpr interval<T> with_lambda(interval<T> ends, const Parameters& parameters) {
  if constexpr (has_lambda<Parameters, T>) {
    if (ends.reversed) {
      ends.d1 = ends.d1 * parameters.lambda;
      ends.b = ends.d1 - ends.chord;
    } else {
      ends.d0 = ends.d0 * parameters.lambda;
      ends.a = ends.chord - ends.d0;
    }
  }
  return ends;
}

/// For the C2 equations: s'' at one end, from the weights that the segment will have.
template <template <class> class Segment, class T, class Parameters>
constexpr end_curvature_terms<T> end_terms(const interval<T>& line, const Parameters& parameters,
                                           bool at_right) {
  T own_lambda = 1;
  T other_lambda = 1;
  if constexpr (has_lambda<Parameters, T>)
    (at_right == line.reversed ? own_lambda : other_lambda) = parameters.lambda;
  const auto piece = Segment<T>::from_interval(line, weights_of(parameters), {});
  const auto [over, own, other, skew] = piece.end_weights((piece.from < piece.to) != at_right);
  return {over, own * own_lambda, other * other_lambda, (own + other + skew) * line.chord,
          own_lambda};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
