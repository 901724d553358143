// When the last value of a periodic table, or the last point of a closed path, is the first again.
#pragma once

#include <limits>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The relative rounding of numbers that were given as `Given` and are held as T.
template <class T, class Given>
constexpr T rounding_of() {
  if constexpr (std::integral<Given>) {
    return T(0);  // integers that differ were meant to
  } else if constexpr (std::floating_point<Given>) {
    return greater(T(epsilon<T>()), T(std::numeric_limits<Given>::epsilon()));
  } else {
    return T(epsilon<T>());
  }
}

/// How far apart rounding can leave two ends that were meant to be equal.
template <class T>
class seam_tolerance {
 public:
  constexpr explicit seam_tolerance(const T& rounding) : rounding_(rounding) {}

  /// Takes in the scale of a column, which must not be empty.
  template <class Column>
  constexpr void measure(const Column& column) {
    T low = column[0];
    T high = low;
    for (const auto& value : column) {
      low = lesser(T(value), low);
      high = greater(T(value), high);
    }
    largest_ = greater(greater(magnitude(low), magnitude(high)), largest_);
    unseen_ = greater((high / 1000) - (low / 1000), unseen_);
  }

  /// A formula such as sin(2 pi), or an angle summed in steps, misses by many roundings of the
  /// largest value, so 256 are allowed. Far from the origin that could hide a real step. So beyond
  /// the 4 that any short formula has, the gap must also be within a thousandth of the range.
  constexpr bool covers(const T& first, const T& last) const {
    const T gap = magnitude(last - first);
    const T unit = rounding_ * largest_;
    return is_finite(gap) && is_finite(largest_) &&
           gap <= greater(4 * unit, lesser(256 * unit, unseen_));
  }

 private:
  T rounding_;
  T largest_ = 0;  // in magnitude
  T unseen_ = 0;   // a thousandth of the widest range
};

/// Makes the two ends equal if they differ only by rounding. Both become the number between them
/// that is nearest to zero, which favours neither end and is within any bounds that both are.
template <class T>
RATSPLINE_NOINLINE constexpr void join_ends(std::span<T> values, const T& rounding) {
  T& first = values.front();
  T& last = values.back();
  if (first == last) return;
  seam_tolerance<T> tolerance(rounding);
  tolerance.measure(values);
  if (!tolerance.covers(first, last)) return;
  const T nearer = magnitude(last) < magnitude(first) ? last : first;
  first = last = same_sign(first, last) ? nearer : mend_rounding(nearer, T(0));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
