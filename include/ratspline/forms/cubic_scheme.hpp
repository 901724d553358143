// Builds the segments of any cubic form from a slope policy and a shape rule.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/draft.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/cubic_forms.hpp>
#include <ratspline/shape/admit.hpp>
#include <ratspline/shape/interval.hpp>
#include <ratspline/shape/policy.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline v1::detail {

/// The cubic formulas add several multiples of a slope, so they need this much room below overflow.
template <class V>
RATSPLINE_INLINE constexpr auto has_headroom(const V& slope) {
  return magnitude(slope) <= V(largest<V>() / 1024);
}

template <class T>
constexpr problem too_steep(std::size_t index, const T& slope) {
  return {cause::overflow, index,
          "on interval {} the slope {} is too near overflow for a cubic form; rescale x or y",
          index, slope};
}

/// Besides its formula, a rule may have:
///   check(table)                              refuses its own parameters
///   admit_slopes(form, table, slopes, pins)   refuses or mends the table's slopes
///   is_straight(interval)                     replaces a piece with its chord
///   range(interval)                           the values that its parameters keep a piece within
template <class Form, template <class> class Segment, class Slopes, class Shape>
struct cubic_scheme {
  RATSPLINE_NO_UNIQUE_ADDRESS Slopes policy;
  RATSPLINE_NO_UNIQUE_ADDRESS Shape rule;

  template <class T>
  constexpr std::optional<problem> fit(const table_view<T>& table,
                                       draft<Segment<T>, T>& out) const {
    if (auto found = check_inputs(table)) return found;
    if (auto found = call_policy(policy, table, out.slopes)) return found;
    if (auto found = admit_slopes(table, out.slopes)) return found;

    std::size_t i = 0;
    if constexpr (built_in_rule<Shape>) {
      i = vector_sweep<T>(
          0, table.intervals(),
          [table, out, local = rule]<class V>(std::size_t k) RATSPLINE_INLINE_LAMBDA {
            const interval<V> ends =
                straightened(local, interval_at<V>(table, out.slopes.data(), k));
            if (!all(has_headroom(ends.d0) && has_headroom(ends.d1))) return false;
            scatter(&out.segments[k], segment(local, ends, apply_rule<Form>(local, ends)));
            return true;
          });
    }
    for (; i < table.intervals(); ++i) {
      if (auto found = fit_one(straightened(rule, interval_at<T>(table, out.slopes.data(), i)),
                               out.segments[i], out)) {
        return found;
      }
    }
    return {};
  }

 private:
  template <class T>
  constexpr std::optional<problem> check_inputs(const table_view<T>& table) const {
    if constexpr (requires { rule.check(table); }) {
      if (auto found = rule.check(table)) return found;
    }
    const std::size_t i =
        sweep<T>(0, table.intervals(), [table]<class V>(std::size_t k) RATSPLINE_INLINE_LAMBDA {
          return all(has_headroom(table.template chord<V>(k)));
        });
    if (i < table.intervals()) return too_steep(table.given_interval(i), table.chord(i));
    return {};
  }

  template <class T>
  constexpr std::optional<problem> admit_slopes(const table_view<T>& table,
                                                std::span<T> slopes) const {
    if constexpr (requires { rule.admit_slopes(Form{}, table, slopes, pins_of(policy)); }) {
      return rule.admit_slopes(Form{}, table, slopes, pins_of(policy));
    } else {
      return admit(table, slopes, pins_of(policy), no_limits{});
    }
  }

  template <class T>
  constexpr std::optional<problem> fit_one(interval<T> ends, Segment<T>& piece,
                                           draft<Segment<T>, T>& out) const {
    const form::parameters<Form, T> parameters = apply_rule<Form>(rule, ends);
    if constexpr (!built_in_rule<Shape>) {
      if (auto found = check(parameters, ends.index)) return found;
    }
    if constexpr (std::same_as<Form, form::weighted>) {
      if (!(parameters.lambda == T(1))) out.leaves_at_slopes = false;
      if (!built_in_rule<Shape>) scale_first_slope(ends, parameters.lambda);
    }
    for (const T& slope : {ends.d0, ends.d1}) {
      if (!has_headroom(slope)) return too_steep(ends.index, slope);
    }
    piece = segment(rule, ends, parameters);
    return {};
  }

  template <class T>
  static constexpr void scale_first_slope(interval<T>& ends, const T& lambda) {
    if (ends.reversed) {
      ends.d1 = ends.d1 * lambda;
      ends.b = ends.d1 - ends.chord;
    } else {
      ends.d0 = ends.d0 * lambda;
      ends.a = ends.chord - ends.d0;
    }
  }

  template <class V>
  RATSPLINE_INLINE static constexpr interval<V> straightened(const Shape& shape,
                                                             const interval<V>& ends) {
    if constexpr (requires { shape.is_straight(ends); }) {
      return straight_where(shape.is_straight(ends), ends);
    } else {
      return ends;
    }
  }

  /// A rule derived from a built-in one has another formula, so nothing is assumed of it.
  template <class V>
  RATSPLINE_INLINE static constexpr Segment<V> segment(
      const Shape& shape, const interval<V>& ends, const form::parameters<Form, V>& parameters) {
    if constexpr (built_in_rule<Shape>) {
      const auto piece = Segment<V>::across(ends, weights_of(parameters), shape.range(ends));
      if (!any(piece.saturates())) [[likely]] {
        return piece;
      }
      // The shape needs more tension than T can hold, and the limit of tension is the chord.
      const interval<V> taut = straight_where(piece.saturates(), ends);
      auto line = Segment<V>::across(taut, weights_of(parameters), shape.range(ends));
      if constexpr (std::same_as<Form, form::biased>) {
        line.v = choose(piece.saturates(), V(1), line.v);
        line.w = choose(piece.saturates(), V(1), line.w);
      }
      return line;
    } else {
      return Segment<V>::across(ends, weights_of(parameters), {});
    }
  }
};

}  // namespace ratspline::inline v1::detail
