// What a shape rule is.
#pragma once

#include <concepts>
#include <ratspline/detail/config.hpp>
#include <ratspline/forms/parameters.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/shape/interval.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

template <class Rule, class Form, class V>
concept has_formula = requires(const Rule& rule, const interval<V>& ends) {
  { rule(Form{}, ends) } -> std::same_as<form::parameters<Form, V>>;
};

/// The library's own rules name themselves as `built_in`. Their formulas take vectors too, and
/// their results need no check. A class derived from one does not count.
template <class Rule>
concept built_in_rule = std::same_as<typename Rule::built_in, Rule>;

template <class Rule>
concept keeps_convex = Rule::keeps_convex;

/// Its parameters do not depend on the slopes, so the slopes can be solved for.
template <class Rule>
concept ignores_slopes = Rule::ignores_slopes;

}  // namespace detail

/// Takes a form's tag and an `interval`, and returns the form's parameters for it. A rule for
/// `form::rational` suits `form::biased` too, with v = w = r.
template <class Rule, class Form, class T>
concept shape_policy = scalar<T> && std::copy_constructible<Rule> &&
                       (detail::has_formula<Rule, Form, detail::working_t<T>> ||
                        (std::same_as<Form, form::biased> &&
                         detail::has_formula<Rule, form::rational, detail::working_t<T>>));

namespace detail {

template <class Form>
concept takes_r = std::same_as<Form, form::rational> || std::same_as<Form, form::biased>;

template <class Form, class V>
RATSPLINE_INLINE constexpr form::parameters<Form, V> with_r(const V& r) {
  if constexpr (std::same_as<Form, form::biased>) {
    return {r, r};
  } else {
    return {r};
  }
}

template <class Form, class Rule, class V>
RATSPLINE_INLINE constexpr form::parameters<Form, V> apply_rule(const Rule& rule,
                                                                const interval<V>& ends) {
  if constexpr (has_formula<Rule, Form, V>) {
    return rule(Form{}, ends);
  } else {
    return with_r<Form>(rule(form::rational{}, ends).r);
  }
}

/// A rule's constant as a V.
template <class V, class Number>
RATSPLINE_INLINE constexpr V as(const Number& value) {
  return V(static_cast<element_t<V>>(value));
}

}  // namespace detail
}  // namespace ratspline::inline RATSPLINE_ABI
