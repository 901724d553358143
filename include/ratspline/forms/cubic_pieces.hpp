// Makes cubic segments, once the slopes are settled.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <ratspline/c2/linear.hpp>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/draft.hpp>
#include <ratspline/detail/local_range.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/cubic_forms.hpp>
#include <ratspline/forms/headroom.hpp>
#include <ratspline/shape/interval.hpp>
#include <ratspline/shape/policy.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The slopes, and what a global scheme may have found with them.
template <class T>
struct piece_source {
  table_view<T> table;
  const T* slopes;
  const T* a = nullptr;
  const T* b = nullptr;
  const T* r = nullptr;

  template <class V, class Rule>
  RATSPLINE_INLINE constexpr interval<V> at(const Rule& rule, std::size_t i) const {
    interval<V> ends = interval_at<V>(table, slopes, i);
    if (a != nullptr) {
      ends.a = load<V>(a + i);
      ends.b = load<V>(b + i);
    }
    if constexpr (requires { rule.is_straight(ends); }) {
      return straight_where(rule.is_straight(ends), ends);
    } else {
      return ends;
    }
  }
};

template <class Rule, class T>
concept sees_neighbours = std::invocable<const Rule&, interval<T>, neighbourhood<T>>;

/// Where the shape needs more tension than the scalar can hold, the piece is its limit: the chord.
template <template <class> class Segment, class V, class Weights>
RATSPLINE_INLINE constexpr Segment<V> segment_or_chord(const interval<V>& ends,
                                                       const Weights& weights,
                                                       const value_range<V>& range) {
  auto piece = Segment<V>::across(ends, weights, range);
  if (!any(piece.saturates())) [[likely]] {
    return piece;
  }
  // A line is the same under any weights. These are tense to rounding, as error bounds assume, yet
  // far enough from zero that the numerator does not underflow beside a knot.
  Weights tense = weights;
  const auto set = [&](V& weight, const V& value) RATSPLINE_INLINE_LAMBDA {
    weight = choose(piece.saturates(), value, weight);
  };
  const V high(1 / epsilon<V>());
  if constexpr (requires { tense.v; }) {
    set(tense.v, high);
    set(tense.w, high);
  } else {
    set(tense.alpha, V(1));
    set(tense.gamma, high);
    set(tense.beta, V(1));
  }
  return Segment<V>::across(straight_where(piece.saturates(), ends), tense, range);
}

template <class Form, class Rule, template <class> class Segment, class T>
constexpr std::optional<problem> fill_by_own_rule(const Rule& rule, const piece_source<T>& source,
                                                  std::span<Segment<T>> segments) {
  const auto fill = [=]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
    const interval<V> ends = source.template at<V>(rule, i);
    if (!all(has_headroom(ends))) return false;
    if constexpr (sees_neighbours<Rule, T>) {
      const auto [r, range] = rule(ends, neighbourhood<V>(source.table, i));
      scatter(&segments[i], segment_or_chord<Segment>(ends, weights_of(with_r<Form>(r)), range));
    } else {
      const auto parameters = [&]() RATSPLINE_INLINE_LAMBDA {
        if constexpr (takes_r<Form> && (global_policy<Rule> || keeps_convex<Rule>)) {
          if (source.r != nullptr) return with_r<Form>(load<V>(source.r + i));
        }
        return apply_rule<Form>(rule, ends);
      };
      scatter(&segments[i],
              segment_or_chord<Segment>(ends, weights_of(parameters()), rule.range(ends)));
    }
    return true;
  };
  const std::size_t failed = sees_neighbours<Rule, T> ? sweep_inside<T>(segments.size(), fill)
                                                      : sweep<T>(0, segments.size(), fill);
  if (failed < segments.size()) return too_steep(source.template at<T>(rule, failed));
  return {};
}

/// The interval with the slope at its first point, as given, multiplied by the form's lambda.
template <class T, class Parameters>
constexpr interval<T> with_lambda(interval<T> ends, const Parameters& parameters) {
  if constexpr (requires { parameters.lambda; }) {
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

/// One interval at a time in the order given, assuming nothing of the rule's results.
template <class Form, class Rule, template <class> class Segment, class T>
constexpr std::optional<problem> fill_by_any_rule(const Rule& rule, const piece_source<T>& source,
                                                  draft<Segment<T>, T>& out) {
  [[maybe_unused]] interval<T> before{};
  [[maybe_unused]] form::parameters<Form, T> earlier{};
  for (std::size_t k = 0; k < out.segments.size(); ++k) {
    const std::size_t i = source.table.given_interval(k);
    const interval<T> plain = source.template at<T>(rule, i);
    form::parameters<Form, T> parameters = apply_rule<Form>(rule, plain);
    if (auto found = check(parameters, k)) return found;
    const interval<T> ends = with_lambda(plain, parameters);
    if (!has_headroom(ends)) return too_steep(ends);
    if (!(ends.d0 == plain.d0 && ends.d1 == plain.d1)) out.leaves_at_slopes = false;
    if constexpr (requires { rule.follow(before, earlier, ends, parameters); }) {
      if (auto found = k > 0 ? rule.follow(before, earlier, ends, parameters) : std::nullopt)
        return found;
      before = ends;
      earlier = parameters;
    }
    out.segments[i] = Segment<T>::across(ends, weights_of(parameters), {});
  }
  return {};
}

/// For the C2 equations: s'' at one end, from the weights that the segment will have.
template <template <class> class Segment, class T, class Parameters>
constexpr end_curvature_terms<T> end_terms(const interval<T>& line, const Parameters& parameters,
                                           bool at_right) {
  T own_lambda = 1;
  T other_lambda = 1;
  if constexpr (requires { parameters.lambda; })
    (at_right == line.reversed ? own_lambda : other_lambda) = parameters.lambda;
  const auto piece = Segment<T>::across(line, weights_of(parameters), {});
  const auto [over, own, other, skew] = piece.end_weights((piece.from < piece.to) != at_right);
  return {over, own * own_lambda, other * other_lambda, (own + other + skew) * line.chord,
          own_lambda};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
