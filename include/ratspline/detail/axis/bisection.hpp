// Finds an interval by bisection: the fallback of every lookup, and all of the lookup in firmware.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The last index in [low, high] whose knot is at most x. No branch depends on x.
template <class T>
constexpr std::size_t bisect(std::span<const T> knots, std::size_t low, std::size_t high,
                             const T& x) {
  for (std::size_t count = high - low + 1; count > 1; count -= count / 2) {
    low = knots[low + (count / 2)] <= x ? low + (count / 2) : low;
  }
  return low;
}

/// Has the `guess` and `find` of the bucket lookup, but needs no doubles or 64-bit words. It
/// guesses from the knots as floats, which a microcontroller compares in hardware whatever the
/// scalar is.
template <std::size_t Knots>
class bisecting_locator {
 public:
  bisecting_locator() = default;

  template <class T>
  constexpr explicit bisecting_locator(std::span<const T> knots) {
    starts_.resize(knots.size() - 1);
    for (std::size_t i = 0; i < starts_.size(); ++i) starts_[i] = rounded(knots[i]);
  }

  template <class T>
  constexpr bool guess(const T& x, std::size_t& interval) const {
    if (starts_.size() == 0 || is_nan(x)) return false;
    interval = bisect<float>(starts_, 0, starts_.size() - 1, rounded(x));
    return true;
  }

  template <class T>
  constexpr std::size_t find(std::span<const T> knots, const T& x) const {
    return bisect(knots, 0, knots.size() - 1, x);
  }

 private:
  template <class T>
  static constexpr float rounded(const T& x) {
    if constexpr (std::same_as<T, float>) {
      return x;
    } else {
      return static_cast<float>(clamped(as_double(x), -1e38, 1e38));
    }
  }

  storage<float, Knots> starts_;  // of the intervals
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
