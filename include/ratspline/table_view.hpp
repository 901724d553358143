// A checked table as policies see it.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// At least two finite points in increasing x, with finite widths and chords. Owns nothing.
///
/// Interval i runs from knot i to knot i + 1. The accessors' parameter V lets the library's own
/// kernels read a vector of neighbours at once.
template <scalar T>
class table_view {
 public:
  constexpr table_view(std::span<const T> knots, std::span<const T> values, bool reversed,
                       bool periodic = false)
      : x_(knots.data()),
        y_(values.data()),
        size_(knots.size()),
        reversed_(reversed),
        periodic_(periodic) {}

  constexpr std::size_t size() const { return size_; }
  constexpr std::size_t intervals() const { return size_ - 1; }

  template <class V = T>
  RATSPLINE_INLINE constexpr V x(std::size_t i) const {
    return detail::load<V>(x_ + i);
  }

  template <class V = T>
  RATSPLINE_INLINE constexpr V y(std::size_t i) const {
    return detail::load<V>(y_ + i);
  }

  template <class V = T>
  RATSPLINE_INLINE constexpr V width(std::size_t i) const {
    return x<V>(i + 1) - x<V>(i);
  }

  template <class V = T>
  RATSPLINE_INLINE constexpr V rise(std::size_t i) const {
    return y<V>(i + 1) - y<V>(i);
  }

  /// The slope of the straight line across interval i.
  template <class V = T>
  RATSPLINE_INLINE constexpr V chord(std::size_t i) const {
    return detail::quotient(rise<V>(i), width<V>(i));
  }

  /// The slope of the straight line through two different knots.
  constexpr T chord(std::size_t i, std::size_t j) const {
    const T run = x_[j] - x_[i];
    if (const T whole = y_[j] - y_[i]; detail::is_finite(whole))
      return detail::saturated(T(whole / run));
    return detail::saturated(T(((y_[j] / 2) - (y_[i] / 2)) / run * 2));
  }

  /// Whether the user gave the table in decreasing x.
  constexpr bool reversed() const { return reversed_; }

  /// Whether the curve repeats. A local policy can ignore this: it is run across the seam as well.
  constexpr bool periodic() const { return periodic_; }

  /// The same points, with two ends in place of a seam.
  constexpr table_view opened() const { return {{x_, size_}, {y_, size_}, reversed_}; }

  /// Where knot i stood in the order given.
  constexpr std::size_t given_index(std::size_t i) const { return reversed_ ? size_ - 1 - i : i; }

  /// Where interval i stood in the order given.
  constexpr std::size_t given_interval(std::size_t i) const {
    return reversed_ ? size_ - 2 - i : i;
  }

 private:
  const T* x_;
  const T* y_;
  std::size_t size_;
  bool reversed_;
  bool periodic_;
};

}  // namespace ratspline::inline RATSPLINE_ABI
