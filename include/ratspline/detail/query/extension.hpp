// The curve beyond an end of the table.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Four of the modes are a line: a tangent, a level one for `constant` and `zero`, and all NaN for
/// `nan`.
template <class T>
class extension {
 public:
  extension() = default;
  constexpr extension(outside mode, const T& knot, const T& value, const T& slope)
      : knot_(knot), value_(value), slope_(slope), mode_(mode) {
    if (mode == outside::nan) value_ = slope_ = T(not_a_number<T>());
    if (mode == outside::constant) slope_ = T(0);
    if (mode == outside::zero) value_ = slope_ = T(0);
  }

  constexpr const T& knot() const { return knot_; }
  constexpr const T& slope() const { return slope_; }
  constexpr outside mode() const { return mode_; }
  constexpr bool refuses() const { return mode_ == outside::error; }
  constexpr bool repeats() const { return mode_ == outside::periodic; }
  constexpr bool is_line() const { return !refuses() && !repeats(); }

  template <int Order, class V>
  RATSPLINE_INLINE constexpr V at(const V& x) const {
    if constexpr (Order == 0) {
      if (slope_ == T(0)) return V(value_);  // even at infinity
      return V(value_) + opaque(V(V(slope_) * (x - V(knot_))));
    } else {
      return V(Order == 1 || is_nan(slope_) ? slope_ : T(0));
    }
  }

  /// Where a line that is not level has this value.
  constexpr T inverse(const T& value) const { return knot_ + ((value - value_) / slope_); }

 private:
  T knot_{};
  T value_{};
  T slope_{};
  outside mode_ = outside::error;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
