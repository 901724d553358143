// Multiprecision and automatic-differentiation types, made to behave like the built-in ones.
#pragma once

#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A class with the arithmetic of a real number.
template <class T>
concept number_class = std::is_class_v<T> && requires(const T& a, const T& b) {
  T(a + b), T(a - b), T(a * b), T(a / b), T(-a);
  { a < b } -> std::convertible_to<bool>;
  { a == b } -> std::convertible_to<bool>;
} && std::copyable<T> && std::constructible_from<T, double> && !std::numeric_limits<T>::is_integer;

/// A class that does not state its limits is taken to have those of double.
template <class T>
using stated_limits =
    std::numeric_limits<std::conditional_t<std::numeric_limits<T>::is_specialized, T, double>>;

/// Evaluates every operation at once. Such classes often return expression templates, which
/// dangle when kept and defeat deduction, and Eigen's cannot mix constants with variables.
template <number_class T>
class number_wrapper {
 public:
  /// What is left of T without derivatives: T itself for a multiprecision type.
  using real = std::remove_cv_t<decltype(stated_limits<T>::epsilon())>;

  number_wrapper() : number_wrapper(0) {}
  number_wrapper(T value) : value_(std::move(value)) {}

  template <class Number>
    requires std::is_arithmetic_v<Number>
  number_wrapper(Number value) : value_(static_cast<real>(value)) {}

  const T& get() const { return value_; }

  /// The value without its derivatives, or NaN if T has no way to tell it.
  real plain() const {
    if constexpr (requires { static_cast<real>(value_); }) {
      return static_cast<real>(value_);
    } else if constexpr (requires { static_cast<real>(value_.value()); }) {
      return static_cast<real>(value_.value());
    } else if constexpr (requires { static_cast<real>(value_.value); }) {
      return static_cast<real>(value_.value);
    } else {
      return std::numeric_limits<real>::quiet_NaN();
    }
  }

  explicit operator long double() const { return static_cast<long double>(plain()); }
  explicit operator double() const { return static_cast<double>(plain()); }

  friend number_wrapper operator-(const number_wrapper& a) { return T(-a.value_); }
  // By value, since Eigen resizes even a const operand that has no derivatives.
  // NOLINTBEGIN(performance-unnecessary-value-param)
  friend number_wrapper operator+(number_wrapper a, number_wrapper b) {
    return T(a.value_ + b.value_);
  }
  friend number_wrapper operator-(number_wrapper a, number_wrapper b) {
    return T(a.value_ - b.value_);
  }
  friend number_wrapper operator*(number_wrapper a, number_wrapper b) {
    return T(a.value_ * b.value_);
  }
  friend number_wrapper operator/(number_wrapper a, number_wrapper b) {
    return T(a.value_ / b.value_);
  }
  // NOLINTEND(performance-unnecessary-value-param)
  number_wrapper& operator+=(const number_wrapper& other) { return *this = *this + other; }
  number_wrapper& operator*=(const number_wrapper& other) { return *this = *this * other; }

  friend bool operator==(const number_wrapper& a, const number_wrapper& b) {
    return a.value_ == b.value_;
  }
  friend bool operator<(const number_wrapper& a, const number_wrapper& b) {
    return a.value_ < b.value_;
  }
  friend bool operator<=(const number_wrapper& a, const number_wrapper& b) {
    return a < b || a == b;
  }
  friend bool operator>(const number_wrapper& a, const number_wrapper& b) { return b < a; }
  friend bool operator>=(const number_wrapper& a, const number_wrapper& b) { return b <= a; }

  friend number_wrapper sqrt(const number_wrapper& a) { return T(sqrt(a.value_)); }
  friend number_wrapper exp(const number_wrapper& a) { return T(exp(a.value_)); }
  friend number_wrapper log(const number_wrapper& a) { return T(log(a.value_)); }

 private:
  T value_;
};

template <class T>
inline constexpr bool is_wrapper = false;

template <class T>
inline constexpr bool is_wrapper<number_wrapper<T>> = true;

template <class T>
struct working {
  using type = T;
};

template <number_class T>
  requires(!is_wrapper<T>)
struct working<T> {
  using type = number_wrapper<T>;
};

/// The type that the library computes in for a scalar T.
template <class T>
using working_t = typename working<T>::type;

/// It carries derivatives, so a result must come from a formula that is right nearby too.
template <class T>
concept differentiable = is_wrapper<T> && std::floating_point<typename T::real>;

template <class T>
struct limits_of : std::numeric_limits<T> {};

template <class T>
struct limits_of<number_wrapper<T>> : stated_limits<T> {};

template <class T>
constexpr decltype(auto) unwrapped(const T& value) {
  if constexpr (is_wrapper<T>) {
    return value.get();
  } else {
    return value;
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
