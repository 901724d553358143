// Finds an interval by bisection: the fallback of every lookup, and all of the lookup in firmware.
#pragma once

#include <bit>
#include <cstdint>
#include <type_traits>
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

/// A run of knots of a fixed length, which every query bisects in the same steps.
class search_window {
 public:
  search_window() = default;
  constexpr explicit search_window(std::size_t size)
      : size_(size), first_step_(size - std::bit_floor(size - 1)) {}

  constexpr std::size_t size() const { return size_; }

  /// Calls `step(length)` for each step. A query that takes those that leave it at a knot at or
  /// below it ends on the last such knot.
  template <class Step>
  RATSPLINE_INLINE constexpr void for_each_step(const Step& step) const {
    std::size_t length = size_ - first_step_;
    step(first_step_);
    for (length /= 2; length != 0; length /= 2) step(length);
  }

  /// The same for one x. The bits of a `float` or a `double` compare as integers in half the time,
  /// and in the right order if x is not negative.
  template <class T>
  RATSPLINE_INLINE constexpr const T* search(const T* low, const T& x) const {
    if constexpr (vectorisable<T>) {
      const auto bits = [](T number) RATSPLINE_INLINE_LAMBDA {
        return std::bit_cast<std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t>>(
            number);
      };
      if (bits(x) >= 0) return search(low, bits(x), bits);
    }
    return search(low, x, [](const T& knot) { return knot; });
  }

 private:
  template <class T, class Key, class KeyOf>
  RATSPLINE_INLINE constexpr const T* search(const T* low, const Key& x, const KeyOf& key) const {
    for_each_step([&](std::size_t length) RATSPLINE_INLINE_LAMBDA {
#ifdef __clang__  // which would otherwise branch
      low = __builtin_unpredictable(key(low[length]) <= x) ? low + length : low;
#else
      low = key(low[length]) <= x ? low + length : low;
#endif
    });
    return low;
  }

  std::size_t size_ = 0;
  std::size_t first_step_ = 0;  // it leaves a power of two
};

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
  constexpr bool guess(std::span<const T> /*knots*/, const T& x, std::size_t& interval) const {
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
