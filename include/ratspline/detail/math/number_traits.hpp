// Facts about the types that kernels compute in.
#pragma once

#include <type_traits>
#include <ratspline/detail/support/number_wrapper.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
concept vectorisable = std::same_as<T, float> || std::same_as<T, double>;

template <class V>
struct element_of {
  using type = V;
};

/// The scalar in each lane of V, which is V itself for a scalar.
template <class V>
using element_t = typename element_of<V>::type;

template <class V>
inline constexpr std::size_t lane_count =
    sizeof(V) / sizeof(element_t<V>);  // NOLINT(bugprone-sizeof-expression)

/// The type that a curve of T is analysed and solved in. Float has too little range.
template <class T>
using wide_t = std::conditional_t<std::same_as<T, float>, double, T>;

template <class T>
constexpr double as_double(const T& value) {
  return static_cast<double>(value);
}

// The parentheses keep the `min` and `max` macros of <windows.h> away.
template <class V>
constexpr element_t<V> largest() {
  return (limits_of<element_t<V>>::max)();
}

template <class V>
constexpr element_t<V> smallest_normal() {
  return (limits_of<element_t<V>>::min)();
}

template <class V>
constexpr element_t<V> epsilon() {
  return limits_of<element_t<V>>::epsilon();
}

template <class V>
constexpr element_t<V> not_a_number() {
  return limits_of<element_t<V>>::quiet_NaN();
}

/// Infinity. Where the compiler assumes that there is none, the largest number stands in.
template <class V>
constexpr element_t<V> unbounded() {
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
  return largest<V>();
#else
  return limits_of<element_t<V>>::infinity();
#endif
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
