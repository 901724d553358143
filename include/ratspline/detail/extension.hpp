// The curve beyond an end of the table.
#pragma once

#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline v1::detail {

/// Each mode that answers is a line: level for `constant`, and all NaN for `nan`.
template <class T>
class extension {
 public:
  extension() = default;
  constexpr extension(outside mode, const T& knot, const T& value, const T& slope)
      : knot_(knot),
        value_(mode == outside::nan ? not_a_number<T>() : value),
        slope_(mode == outside::constant ? T(0) : choose(mode == outside::nan, value_, slope)),
        answers_(mode != outside::error) {}

  constexpr const T& knot() const { return knot_; }
  constexpr bool answers() const { return answers_; }

  template <int Order, class V>
  RATSPLINE_INLINE constexpr V at(const V& x) const {
    if constexpr (Order == 0) {
      if (slope_ == T(0)) return V(value_);  // even at infinity
      return V(value_) + opaque(V(V(slope_) * (x - V(knot_))));
    } else {
      return V(Order == 1 || is_nan(slope_) ? slope_ : T(0));
    }
  }

 private:
  T knot_{};
  T value_{};
  T slope_{};
  bool answers_ = false;
};

}  // namespace ratspline::inline v1::detail
