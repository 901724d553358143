// Keeps the compiler's message short when a shape rule does not suit its form or its slopes.
//
// If deduction failed, the compiler would list every guide. So it succeeds, with a stand-in for the
// rule, and the conversion to that is deleted. Unlike a `static_assert`, this leaves a `requires`
// expression able to ask whether a pairing works.
#pragma once

#include <type_traits>
#include <ratspline/detail/estimates/policy_roles.hpp>
#include <ratspline/shape/policy.hpp>

// Macros, since a compiler prints a literal only where it is written out.
#define RATSPLINE_NO_FORMULA \
  "choose a rule from the table in docs/choosing.md: this shape rule has no formula for this form"
#define RATSPLINE_NOT_GIVEN "change the slopes or the rule: slopes::c2 needs shape::given"

/// The constraint of a cubic form, whose parameters are `T`, `Slopes` and `Shape`.
#define RATSPLINE_RULE_SUITS(form)                                 \
  (!RATSPLINE_NO_FORMULA || detail::suits_form<Shape, form, T>) && \
      (!RATSPLINE_NOT_GIVEN || detail::suits_slopes<Shape, Slopes>)

// Clang prints the reason for a deletion, and GCC the constraint.
#if defined(__cpp_deleted_function) && defined(__clang__)
#define RATSPLINE_DELETED(remedy)                                                               \
  _Pragma("clang diagnostic push") _Pragma("clang diagnostic ignored \"-Wc++26-extensions\"") = \
      delete (remedy)_Pragma("clang diagnostic pop")
#else
#define RATSPLINE_DELETED(remedy) requires(!!remedy) = delete
#endif

namespace ratspline::inline RATSPLINE_ABI::detail {

// Not concepts, whose every step Clang would explain.
template <class Shape, class Form, class T>
inline constexpr bool suits_form = shape_policy<Shape, Form, T>;

template <class Shape, class Slopes>
inline constexpr bool suits_slopes = !needs_parameters<Slopes> || ignores_slopes<Shape>;

/// Meets the constraint of every form, with any slopes.
struct stand_in_rule {
  static constexpr bool ignores_slopes = true;

  template <class Form, class T>
  form::parameters<Form, T> operator()(Form, const interval<T>& /*ends*/) const {
    return {};
  }
};

template <class Shape>
struct unsuited_to_form : stand_in_rule {
  unsuited_to_form(Shape) RATSPLINE_DELETED(RATSPLINE_NO_FORMULA);
};

template <class Shape>
struct unsuited_to_slopes : stand_in_rule {
  unsuited_to_slopes(Shape) RATSPLINE_DELETED(RATSPLINE_NOT_GIVEN);
};

template <class Shape, class Form, class T, class Slopes>
using rule_or_refusal = std::conditional_t<
    suits_form<Shape, Form, T>,
    std::conditional_t<suits_slopes<Shape, Slopes>, Shape, unsuited_to_slopes<Shape>>,
    unsuited_to_form<Shape>>;

}  // namespace ratspline::inline RATSPLINE_ABI::detail
